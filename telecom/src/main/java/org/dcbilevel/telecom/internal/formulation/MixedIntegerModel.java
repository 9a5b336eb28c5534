package org.dcbilevel.telecom.internal.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.presolve.IndependentPart;
import org.dcbilevel.telecom.internal.presolve.TariffCaps;
import org.dcbilevel.telecom.internal.presolve.UsableArcs;

/**
 * The single-level model of a whole network for another solver. A complementarity condition becomes a binary column if
 * both its sides have derived limits, and an SOS1 set otherwise. The objective and the columns {@code tariff_ARC} and {@code price_N} are in
 * the network's units; the others stay in the instance's, which are well scaled.
 */
public final class MixedIntegerModel {
    /** The most flow variables. Building the model takes about a kilobyte for each. */
    public static final int MOST_VARIABLES = 1_000_000;

    /** Past this many columns a start keeps its tariffs, so that its LP falls into one for each demand. */
    private static final int MOST_COLUMNS_AT_ONCE = 50_000;

    /** A slack of the flows below this is rounding noise. */
    private static final double NEGLIGIBLE = Tolerances.roundingError(1);

    private final Instance instance;
    private final PriceSpace space;
    private final IndependentPart whole;
    private final SingleLevel single;
    private final LinearProgram base;
    private final LinearProgram.Builder builder;
    private final List<Integer> integers;
    private final List<MpsModel.Sos1Set> sets = new ArrayList<>();

    /** How each column that follows those of the base takes its value from theirs. */
    private final List<ToDoubleFunction<double[]>> derived = new ArrayList<>();

    /**
     * Builds the model.
     *
     * @throws IllegalArgumentException if it would have more than {@link #MOST_VARIABLES} flow variables
     */
    public MixedIntegerModel(Instance instance, PriceSpace space, boolean onPaths) {
        this.instance = instance;
        this.space = space;
        whole = new IndependentPart(
                usableArcs(instance, space),
                IntStream.range(0, instance.tariffs()).toArray());
        single = onPaths ? SingleLevel.onPaths(instance, space, whole) : SingleLevel.onArcs(instance, space, whole);
        single.complete(Budget.unlimited());
        base = single.program();
        builder = base.toBuilder();
        integers = new ArrayList<>(single.integers());
        for (int column = 0; column < base.columnCount(); column++) {
            builder.setCost(column, base.cost(column) * instance.revenueUnit());
        }
        for (int tariff : whole.tariffs()) {
            addTariff(tariff);
        }
        for (Complementarity condition : single.conditions()) {
            if (Double.isFinite(condition.dualLimit())) {
                addSwitch(condition);
            } else {
                sets.add(new MpsModel.Sos1Set(
                        condition.name(),
                        List.of(
                                column("p_" + condition.name(), condition.primal()),
                                column("d_" + condition.name(), condition.dual()))));
            }
        }
    }

    /** Returns the model, which maximises. */
    public MpsModel toMps() {
        return MpsModel.of(builder.build(), integers.stream().sorted().toList(), sets);
    }

    /**
     * Returns a value for every column that carries the demands as they travel at these tariffs, and earns as much or
     * more. There is none if the time runs out, or if the routes owe their ties to tariffs below the minimum.
     *
     * @param keep whether the tariffs stay as they are, instead of rising as far as the routes allow
     */
    public Optional<double[]> solution(double[] tariffs, boolean keep, Budget budget) {
        return FollowerSolver.of(instance, 1)
                .respond(space.clamp(tariffs), TieRule.OPTIMISTIC, budget)
                .flatMap(routes -> complete(routes, tariffs, keep, budget))
                .map(point -> {
                    double[] values = Arrays.copyOf(point, point.length + derived.size());
                    for (int i = 0; i < derived.size(); i++) {
                        values[point.length + i] = derived.get(i).applyAsDouble(point);
                    }
                    return values;
                });
    }

    private static List<UsableArcs> usableArcs(Instance instance, PriceSpace space) {
        TariffCaps caps = new TariffCaps(instance, space);
        List<UsableArcs> usableArcs = new ArrayList<>();
        int variables = 0;
        for (int demand = 0; demand < instance.demands(); demand++) {
            usableArcs.add(UsableArcs.of(instance, space, caps, demand));
            variables += usableArcs.get(demand).arcs().length;
            if (variables > MOST_VARIABLES) {
                throw new IllegalArgumentException("the model would have more than " + MOST_VARIABLES
                        + " flow variables, which is the limit; the first " + (demand + 1) + " demands have "
                        + variables);
            }
        }
        return usableArcs;
    }

    private void addTariff(int tariff) {
        int scaled = single.tariffColumn(tariff);
        double unit = instance.unit(tariff);
        double ownCost = instance.toNetwork(tariff, 0);
        String name = instance.isPrice(tariff)
                ? "price_" + (tariff - instance.network().leaderArcs().size() + 1)
                : "tariff_" + (instance.arcOfTariff(tariff) + 1);
        int own = builder.addColumn(name, 0, Double.POSITIVE_INFINITY, 0);
        builder.addRow(
                "unit_" + (instance.arcOfTariff(tariff) + 1), ownCost, ownCost, new int[] {own, scaled}, new double[] {
                    1, -unit
                });
        derived.add(point -> Math.max(0, point[scaled] * unit + ownCost));
    }

    private void addSwitch(Complementarity condition) {
        int on = builder.addColumn("b_" + condition.name(), 0, 1, 0);
        integers.add(on);
        derived.add(point -> distance(condition.primal(), point) > NEGLIGIBLE ? 1 : 0);
        int primal = slackRow("p_" + condition.name(), condition.primal(), 0, false);
        int dual = slackRow("d_" + condition.name(), condition.dual(), condition.dualLimit(), false);
        builder.addCoefficient(primal, on, -condition.primalLimit()).addCoefficient(dual, on, condition.dualLimit());
    }

    /** Returns a column that equals a slack. */
    private int column(String name, Slack slack) {
        if (!slack.ofRow() && !slack.toUpper()) {
            return slack.index();
        }
        int column = builder.addColumn(name, 0, Double.POSITIVE_INFINITY, 0);
        builder.addCoefficient(slackRow("is_" + name, slack, 0, true), column, -1);
        derived.add(point -> distance(slack, point) > NEGLIGIBLE ? distance(slack, point) : 0);
        return column;
    }

    /** Adds the row that a slack, with what the caller adds to it, is at most a limit or equal to it. */
    private int slackRow(String name, Slack slack, double limit, boolean equal) {
        double sign = slack.toUpper() ? -1 : 1;
        double right = limit + sign * slack.bound(base);
        int[] columns = slack.ofRow() ? base.row(slack.index()).indices() : new int[] {slack.index()};
        double[] values = slack.ofRow() ? base.row(slack.index()).values() : new double[] {1};
        return builder.addRow(
                name,
                equal ? right : Double.NEGATIVE_INFINITY,
                right,
                columns,
                Arrays.stream(values).map(value -> sign * value).toArray());
    }

    private double distance(Slack slack, double[] point) {
        double value = slack.ofRow() ? base.row(slack.index()).dot(point) : point[slack.index()];
        return slack.toUpper() ? slack.bound(base) - value : value - slack.bound(base);
    }

    private Optional<double[]> complete(List<Route> routes, double[] tariffs, boolean keep, Budget budget) {
        if (!keep && base.columnCount() <= MOST_COLUMNS_AT_ONCE) {
            return withFlowsFixed(routes).solve(budget);
        }
        // A route that wins only by the tie rule's margin needs the tariffs as the follower perceives them.
        return Stream.of(tariffs, TieRule.OPTIMISTIC.perceived(tariffs))
                .map(space::clamp)
                .flatMap(held -> {
                    RestrictedLp fixed = withFlowsFixed(routes);
                    for (int tariff : whole.tariffs()) {
                        fixed.holdColumn(single.tariffColumn(tariff), held[tariff]);
                    }
                    return fixed.solve(budget).stream();
                })
                .findFirst();
    }

    /** Returns the LP that is left when the flows are given, and with them the multipliers that must be zero. */
    private RestrictedLp withFlowsFixed(List<Route> routes) {
        RestrictedLp fixed = new RestrictedLp(base);
        for (int demand = 0; demand < routes.size(); demand++) {
            Route route = routes.get(demand);
            Arrays.stream(single.shareColumns(demand))
                    .filter(column -> column != Instance.NONE)
                    .forEach(column -> fixed.holdColumn(column, 0));
            for (int i = 0; i < route.arcs().length; i++) {
                int column = single.shareColumn(demand, route.arcs()[i]);
                if (column != Instance.NONE) {
                    fixed.holdColumn(column, route.volumes()[i] / instance.volume(demand));
                }
            }
        }
        for (Complementarity condition : single.conditions()) {
            if (distance(condition.primal(), fixed.point()) > NEGLIGIBLE) {
                Slack dual = condition.dual();
                if (dual.ofRow()) {
                    fixed.holdRow(dual.index(), dual.bound(base));
                } else {
                    fixed.holdColumn(dual.index(), dual.bound(base));
                }
            }
        }
        return fixed;
    }
}
