package org.dcbilevel.telecom;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.mps.MpsBlocks;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsWriter;
import org.dcbilevel.telecom.internal.formulation.ExportedModel;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Names;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.dcbilevel.telecom.internal.solve.SearchChoice;

/**
 * The optimistic tariff problem as one mixed-integer program, for a solver such as HiGHS, SCIP or Gurobi. Its objective
 * is the revenue less own costs, the column {@code tariff_7} is the tariff of the seventh arc, and {@code price_2} is the
 * second price. Every big-M is derived from the
 * network and cuts off no optimum. Shared capacities bring SOS1 sets. Immutable.
 */
public final class TariffMilp {
    private final Instance instance;
    private final ExportedModel model;
    private final MpsBlocks blocks;

    private TariffMilp(Instance instance, ExportedModel model) {
        this.instance = instance;
        this.model = model;
        blocks = model.blocks();
    }

    /**
     * Builds the program of a network.
     *
     * @throws IllegalArgumentException if the network is infeasible, unbounded, too large, congested or elastic, its
     *     numbers lie too far apart, or a tariff needs a maximum because capacities are shared
     */
    public static TariffMilp of(Network network) {
        return of(network, Optional.empty(), false);
    }

    /**
     * Builds the program like {@link #of}, with limits wide enough for these tariffs even where they are higher than any
     * optimum needs.
     */
    public static TariffMilp allowing(Network network, List<Double> tariffs) {
        return of(network, Optional.of(tariffs), false);
    }

    /**
     * Builds the program like {@link #allowing}, or like {@link #of} if there are no tariffs, but with a column for each path of
     * a demand that has no capacities and at most 2,000 paths. Its relaxation is tighter.
     */
    public static TariffMilp onPaths(Network network, Optional<List<Double>> tariffs) {
        return of(network, tariffs, true);
    }

    private static TariffMilp of(Network network, Optional<List<Double>> allowed, boolean onPaths) {
        Names.requireLinear(network, "the exported MILP", "only solve and evaluate can price such a network");
        // A work limit lifts the time limit, so the model does not depend on the clock.
        Run run = Run.start(RunOptions.defaults().withWorkLimit(1));
        Instance instance = Instance.of(network);
        Presolve presolve = new Presolve(instance, run);
        presolve.diagnosis().ifPresent(found -> {
            throw new IllegalArgumentException("there is no model to export: " + found.message());
        });
        PriceSpace narrow = presolve.space(run);
        presolve.spread().spoilsBound(presolve.bound(narrow, run.budget())).ifPresent(cause -> {
            throw new IllegalArgumentException("rounding could cut the optimum off the model: " + cause);
        });
        PriceSpace space = allowed.map(tariffs -> checked(instance, tariffs))
                .map(tariffs -> instance.space().below(i -> Math.max(narrow.upper()[i], tariffs[i])))
                .orElse(narrow);
        return new TariffMilp(instance, new ExportedModel(instance, space, onPaths, ExportedModel.BLOCK));
    }

    private static double[] checked(Instance instance, List<Double> tariffs) {
        SearchChoice.check(instance.network(), SolveOptions.defaults().withStart(tariffs));
        double[] point = instance.pointOf(tariffs);
        if (!PriceList.ofTariffs(instance.network(), tariffs).keepsRules()) {
            throw new IllegalArgumentException(
                    "these tariffs are no price list that keeps the rules, so the model has no such solution");
        }
        return point;
    }

    /** Returns the program as a whole. That takes about a kilobyte of memory for each arc that a demand may use. */
    public MpsModel model() {
        return blocks.join();
    }

    /** Replaces a file by the program in the MPS format, atomically. Only a few demands are in memory at a time. */
    public MpsWriter.Size write(Path file) {
        return MpsWriter.write(blocks, file);
    }

    /**
     * Returns a solution of the program that earns at least what these tariffs do: it keeps their flows, and charges the
     * most that those allow. Past 50,000 columns it keeps the tariffs too, less the tie rule's margin if a route needs
     * it. There is none if the budget's time runs out first.
     *
     * @param tariffs one for each leader arc, within its range
     */
    public Optional<Start> start(List<Double> tariffs, Budget budget) {
        return model.solution(checked(instance, tariffs), false, budget).map(found -> new Start(blocks, found));
    }

    /**
     * Returns the solution of the program that has these very tariffs, less the tie rule's margin if a route needs it.
     * A tariff above the program's limit stands at that limit; {@link #allowing} avoids that.
     */
    public Optional<Start> startAt(List<Double> tariffs, Budget budget) {
        return model.solution(checked(instance, tariffs), true, budget).map(found -> new Start(blocks, found));
    }

    /** A solution from which another solver can begin. Immutable. */
    public static final class Start {
        private final MpsBlocks blocks;
        private final ExportedModel.Solution solution;

        private Start(MpsBlocks blocks, ExportedModel.Solution solution) {
            this.blocks = blocks;
            this.solution = solution;
        }

        /** Returns the revenue. */
        public double objective() {
            return solution.objective();
        }

        /** Returns the value of each column of the program. */
        public double[] values() {
            return solution.values().clone();
        }

        /**
         * Replaces a file by a line of name and value for each column. The objective comes first, as in MIPLIB's
         * solution files, or as a comment if the name ends in {@code .mst}.
         */
        public void write(Path file) {
            AtomicFiles.write(file, out -> {
                out.write((file.toString().endsWith(".mst") ? "# objective " : "=obj= ") + objective() + "\n");
                int next = 0;
                for (int block = 0; block < blocks.count(); block++) {
                    LinearProgram program = blocks.maker().apply(block).program();
                    for (int column = blocks.firstOwnColumn(block); column < program.columnCount(); column++) {
                        out.write(
                                MpsBlocks.columnName(block, program, column) + " " + solution.values()[next++] + "\n");
                    }
                }
            });
        }
    }
}
