package org.dcbilevel.telecom.internal.exact;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.branch.Branch;
import org.dcbilevel.lp.branch.BranchAndCut;
import org.dcbilevel.lp.branch.Evaluation;
import org.dcbilevel.lp.branch.Relaxation;
import org.dcbilevel.lp.branch.Restriction;
import org.dcbilevel.telecom.internal.formulation.SingleLevel;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Lattice;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.TieMargins;
import org.jspecify.annotations.Nullable;

/**
 * The branching rule for pessimistic ties and price steps. The single-level model of the optimistic problem bounds each
 * node, and its own rule branches until the flows are a cheapest routing. If the client would still leave them at the
 * tariffs or at a grid point beside them, the node is split on that {@link CirculationDisjunction}. Only when there is
 * none is a tariff between two steps branched on, so a fine step does not multiply the nodes.
 *
 * <p>A node that rounding errors keep from being split is closed with its bound, which leaves a gap.
 */
final class TieAndStepRelaxation implements Relaxation<TieAndStepRelaxation.Decision> {
    /**
     * The violation below which a row on tariffs holds. It must be far below the margin of a tie, even on a small
     * tariff.
     */
    private static final double TARIFF_NOISE = 1e-10;

    /** A tariff this near to a multiple of the step, in steps, is on the grid. */
    private static final double ON_GRID = 1e-6;

    /** A decision of the model's own rule, or further rows. */
    static final class Decision {
        private final Optional<Restriction> restriction;
        private final List<LinearCondition> rows;

        private Decision(Optional<Restriction> restriction, List<LinearCondition> rows) {
            this.restriction = restriction;
            this.rows = rows;
        }
    }

    private final Instance instance;
    private final PriceSpace space;
    private final PartFollower follower;
    private final SingleLevel model;
    private final CirculationDisjunction.Factory disjunctions;
    private final BranchAndCut optimistic;
    private final ConditionStack inForce;
    private double @Nullable [] lastPoint;
    private double lastObjective;

    /** Takes a model on arcs. */
    TieAndStepRelaxation(PartFollower follower, SingleLevel model) {
        this.follower = follower;
        this.model = model;
        instance = follower.instance;
        space = follower.space;
        disjunctions = new CirculationDisjunction.Factory(follower, model);
        optimistic = model.relaxation(this::verify);
        inForce = new ConditionStack(optimistic);
    }

    private OptionalDouble verify(double[] point) {
        lastPoint = point;
        lastObjective = optimistic.solver().objective();
        return follower.offer(model.tariffsAt(point));
    }

    @Override
    public void impose(Decision decision) {
        decision.restriction.ifPresent(optimistic::impose);
        decision.rows.forEach(inForce::push);
    }

    @Override
    public void retract(Decision decision) {
        decision.restriction.ifPresent(optimistic::retract);
        decision.rows.forEach(row -> inForce.pop());
    }

    @Override
    public Evaluation<Decision> evaluate(double cutoff, Budget budget) {
        lastPoint = null;
        Evaluation<Restriction> own = optimistic.evaluate(cutoff, budget);
        double[] point = lastPoint;
        double value = own.value();
        List<Branch<Decision>> branches = List.of();
        if (point != null && isCheapest(point)) {
            if (space.lattice().isEmpty()) {
                value = Math.max(value, new TieBreakingLp(follower, model, disjunctions, point).offer());
                if (value + (TieMargins.CLEAR - 1) * Math.abs(value) < lastObjective) {
                    // A flow that is a tiny share of its demand is lost on the rows that break ties.
                    double[] lowered = PriceSpace.times(model.tariffsAt(point), 1 / TieMargins.NARROW);
                    value = Math.max(value, follower.offer(lowered).orElse(value));
                }
            }
            branches = simplestDisjunction(point).map(this::split).orElseGet(() -> splitBetweenSteps(point));
        }
        if (branches.isEmpty()) {
            branches = own.branches().stream()
                    .map(branch ->
                            new Branch<>(new Decision(Optional.of(branch.decision()), List.of()), branch.bound()))
                    .toList();
        }
        return new Evaluation<>(own.bound(), value, branches);
    }

    /** The model's payments fall short of tariffs times flows by exactly the client's duality gap. */
    private boolean isCheapest(double[] point) {
        double[] tariffs = model.tariffsAt(point);
        double revenue = 0;
        for (double[] flow : model.flowsAt(point)) {
            for (int tariff = 0; tariff < tariffs.length; tariff++) {
                revenue += tariffs[tariff] * flow[instance.arcOfTariff(tariff)];
            }
        }
        return revenue - lastObjective <= Tolerances.allowedError(Math.max(1, revenue));
    }

    /** Returns the disjunction with the fewest branches among those that cut the point off. */
    private Optional<CirculationDisjunction> simplestDisjunction(double[] point) {
        double[][] flows = model.flowsAt(point);
        return probes(model.tariffsAt(point)).stream()
                .flatMap(probe -> follower.respond(space.clamp(probe)).stream())
                .flatMap(routes -> Circulation.towards(instance, flows, routes).stream())
                .flatMap(circulation -> disjunctions.of(circulation).stream())
                .filter(found -> found.hasRoom(point)
                        && found.unprofitable().violation(point) > TARIFF_NOISE
                        && !inForce.contains(found.unprofitable()))
                .min(Comparator.comparingInt(found -> openObstacles(found).size()));
    }

    /** Returns the tariffs at which the client is asked for other routes: these, and grid points around them. */
    private List<double[]> probes(double[] tariffs) {
        List<double[]> probes = new ArrayList<>(List.of(tariffs));
        if (offGrid(tariffs).isPresent()) {
            Lattice step = space.lattice().orElseThrow();
            for (DoubleUnaryOperator whole : List.<DoubleUnaryOperator>of(
                    count -> Math.ceil(count - ON_GRID), count -> Math.floor(count + ON_GRID))) {
                probes.add(space.rules()
                        .derive(IntStream.range(0, tariffs.length)
                                .mapToDouble(i -> step.value(i, whole.applyAsDouble(step.count(i, tariffs[i]))))
                                .toArray()));
            }
        }
        return probes;
    }

    private List<CirculationDisjunction.Obstacle> openObstacles(CirculationDisjunction disjunction) {
        return disjunction.obstacles().stream()
                .filter(obstacle -> obstacle.absent().filter(inForce::contains).isEmpty())
                .toList();
    }

    private List<Branch<Decision>> split(CirculationDisjunction disjunction) {
        List<Branch<Decision>> branches = new ArrayList<>(List.of(branch(disjunction.unprofitable())));
        List<LinearCondition> passed = new ArrayList<>(List.of(disjunction.profitable()));
        for (CirculationDisjunction.Obstacle obstacle : openObstacles(disjunction)) {
            branches.add(branch(Stream.concat(passed.stream(), Stream.of(obstacle.present()))
                    .toArray(LinearCondition[]::new)));
            obstacle.absent().ifPresent(passed::add);
        }
        return branches;
    }

    private List<Branch<Decision>> splitBetweenSteps(double[] point) {
        double[] tariffs = model.tariffsAt(point);
        OptionalInt between = offGrid(tariffs);
        if (between.isEmpty()) {
            return List.of();
        }
        Lattice step = space.lattice().orElseThrow();
        double steps = Math.floor(step.count(between.getAsInt(), tariffs[between.getAsInt()]));
        Map<Integer, Double> tariff = Map.of(model.tariffColumn(between.getAsInt()), 1.0);
        LinearCondition down = LinearCondition.atMost(tariff, step.value(between.getAsInt(), steps));
        LinearCondition up = LinearCondition.atLeast(tariff, step.value(between.getAsInt(), steps + 1));
        return inForce.contains(down) || inForce.contains(up) ? List.of() : List.of(branch(down), branch(up));
    }

    /** Returns the tariff that is furthest from the grid, unless all are on it. */
    private OptionalInt offGrid(double[] tariffs) {
        if (space.lattice().isEmpty()) {
            return OptionalInt.empty();
        }
        Lattice step = space.lattice().get();
        double[] rounded = space.round(tariffs);
        return IntStream.range(0, tariffs.length)
                .filter(i -> step.holds(i)
                        && Math.abs(tariffs[i] - rounded[i]) > ON_GRID * step.sizes()[i]
                        && model.tariffColumn(i) != Instance.NONE)
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(tariffs[i] - rounded[i])))
                .stream()
                .mapToInt(Integer::intValue)
                .findAny();
    }

    private static Branch<Decision> branch(LinearCondition... rows) {
        return Branch.of(new Decision(Optional.empty(), List.of(rows)));
    }
}
