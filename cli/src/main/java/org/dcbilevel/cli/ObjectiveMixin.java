package org.dcbilevel.cli;

import java.util.stream.Stream;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Objective;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The option that says what the leader of a network wants. */
final class ObjectiveMixin {
    @Option(
            names = "--objective",
            paramLabel = "AIM",
            converter = Label.class,
            description = "revenue (the default; less any own costs), or total-cost, the least that all traffic"
                    + " bears without the tariffs.")
    private Objective objective = Objective.REVENUE;

    Objective get() {
        return objective;
    }

    /** Reads an objective by its label. */
    static final class Label implements ITypeConverter<Objective> {
        @Override
        public Objective convert(String text) {
            return Stream.of(Objective.values())
                    .filter(known -> Words.fold(known.label()).equals(Words.fold(text)))
                    .findAny()
                    .orElseThrow(() -> new TypeConversionException("must be revenue or total-cost: " + text));
        }
    }
}
