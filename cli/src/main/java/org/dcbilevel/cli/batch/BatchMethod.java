package org.dcbilevel.cli.batch;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.paper.LevelOptions;

/** What a name in {@code --methods} stands for. */
public sealed interface BatchMethod {
    /** The baseline of the method {@code level} on models. */
    BatchMethod RESTARTS = new OfSettings("restarts", LevelSettings.restarts());

    /** Returns the name in the table. */
    String name();

    /** Returns those that every batch has. */
    static List<BatchMethod> builtIn() {
        return Stream.concat(Stream.of(Method.values()).map(OfSolve::new), Stream.of(RESTARTS))
                .toList();
    }

    /** A method of {@code solve}. */
    record OfSolve(Method method) implements BatchMethod {
        @Override
        public String name() {
            return method.label();
        }
    }

    /** The level-surface search of a model or a d.c. program, with other settings. */
    record OfSettings(String name, LevelSettings settings) implements BatchMethod {}

    /** The level-surface search of a network, with other options. */
    record OfNetworks(String name, LevelOptions options) implements BatchMethod {}

    /** Any way to solve a model. */
    record OfModels(String name, BiFunction<BilevelModel, ModelOptions, Solution> solver) implements BatchMethod {}
}
