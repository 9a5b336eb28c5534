package org.dcbilevel.telecom.internal.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.mps.MpsBlocks;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.presolve.TariffCaps;
import org.dcbilevel.telecom.internal.presolve.UsableArcs;
import org.jspecify.annotations.Nullable;

/**
 * The model of a whole network for another solver, as blocks of demands that share only the tariffs. Each block is a
 * {@link MixedIntegerModel}, which is built whenever it is needed and then dropped. Demands that share capacities form one block.
 */
public final class ExportedModel {
    /** The flow variables from which a block is full. Building it takes about a kilobyte for each. */
    public static final int BLOCK = 40_000;
    /** The most flow variables of a block, and of all. The file takes about 600 bytes for each. */
    private static final int LARGEST_BLOCK = 1_000_000;

    private static final int LARGEST = 5_000_000;
    /** Past this many columns a start keeps its tariffs, so that its LP falls into one for each demand. */
    private static final int MOST_COLUMNS_AT_ONCE = 50_000;

    /** A value for every column, and the objective there. */
    public record Solution(double[] values, double objective) {}

    private final Instance instance;
    private final PriceSpace space;
    private final boolean onPaths;
    /** The first demand of each block, and the number of demands. */
    private final List<Integer> firsts = new ArrayList<>(List.of(0));
    /** The only block, if there are no others. */
    private final @Nullable MixedIntegerModel only;

    /**
     * Divides the demands into blocks that are full at so many flow variables.
     *
     * @throws IllegalArgumentException if the model would have too many
     */
    public ExportedModel(Instance instance, PriceSpace space, boolean onPaths, int blockSize) {
        this.instance = instance;
        this.space = space;
        this.onPaths = onPaths;
        boolean shared = instance.hasSharedCapacities();
        int most = shared ? LARGEST_BLOCK : LARGEST;
        TariffCaps caps = new TariffCaps(instance, space);
        int variables = 0;
        int inEarlierBlocks = 0;
        for (int demand = 0; demand < instance.demands(); demand++) {
            if (variables - inEarlierBlocks >= blockSize && !shared) {
                firsts.add(demand);
                inEarlierBlocks = variables;
            }
            variables += UsableArcs.of(instance, space, caps, demand).arcs().length;
            if (variables > most) {
                throw new IllegalArgumentException("the model would have more than " + most
                        + " flow variables, which is the limit" + (shared ? " with shared capacities" : "")
                        + "; the first " + (demand + 1) + " demands have " + variables);
            }
        }
        firsts.add(instance.demands());
        only = count() == 1 ? build(0) : null;
    }

    private int count() {
        return firsts.size() - 1;
    }

    /** Returns the model, which maximises. */
    public MpsBlocks blocks() {
        if (only == null) {
            return new MpsBlocks(
                    count(), instance.tariffs(), block -> build(block).toMps());
        }
        MpsModel whole = only.toMps();
        return new MpsBlocks(1, instance.tariffs(), block -> whole);
    }

    private MixedIntegerModel build(int block) {
        TariffCaps caps = new TariffCaps(instance, space);
        List<UsableArcs> demands = IntStream.range(firsts.get(block), firsts.get(block + 1))
                .mapToObj(demand -> UsableArcs.of(instance, space, caps, demand))
                .toList();
        return new MixedIntegerModel(instance, space, demands, onPaths, block == 0);
    }

    /**
     * Returns a solution that carries the demands as they travel at these tariffs, and earns as much or more. There is none if
     * the time runs out, or if the routes owe their ties to tariffs below the minimum.
     *
     * @param keep whether the tariffs stay as they are, instead of rising as far as the routes allow
     */
    public Optional<Solution> solution(double[] tariffs, boolean keep, Budget budget) {
        boolean free = !keep && only != null && only.columnCount() <= MOST_COLUMNS_AT_ONCE;
        // A route that wins only by the tie rule's margin needs the tariffs as the follower perceives them.
        Stream<Optional<double[]>> attempts = free
                ? Stream.of(Optional.empty())
                : Stream.of(tariffs, TieRule.OPTIMISTIC.perceived(tariffs)).map(held -> Optional.of(space.clamp(held)));
        return FollowerSolver.of(instance, 1)
                .respond(space.clamp(tariffs), TieRule.OPTIMISTIC, budget)
                .flatMap(routes -> attempts.flatMap(held -> complete(routes, held, budget).stream())
                        .findFirst());
    }

    private Optional<Solution> complete(List<Route> routes, Optional<double[]> held, Budget budget) {
        List<double[]> values = new ArrayList<>();
        double objective = 0;
        for (int block = 0; block < count(); block++) {
            MixedIntegerModel model = only == null ? build(block) : only;
            Optional<double[]> own =
                    model.solution(routes.subList(firsts.get(block), firsts.get(block + 1)), held, budget);
            if (own.isEmpty()) {
                return Optional.empty();
            }
            objective += model.objectiveAt(own.get());
            values.add(Arrays.copyOfRange(own.get(), block == 0 ? 0 : instance.tariffs(), own.get().length));
        }
        return Optional.of(
                new Solution(values.stream().flatMapToDouble(Arrays::stream).toArray(), objective));
    }
}
