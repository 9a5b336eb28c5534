package org.dcbilevel.telecom.internal.exact;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.formulation.SingleLevel;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.TieMargins;

/**
 * Moves tariffs slightly so that given flows win all their ties. Where a minimum forbids scaling all tariffs down,
 * others may have to fall further or to rise, so this is an LP. Its rows are found by asking the client. Its unknowns
 * are the moves, magnified so that the simplex's tolerances do not swallow them. A round costs one routing and
 * one warm solve.
 */
final class TieBreakingLp {
    /** The tariff, in the instance's units, that a move of 1 stands for. */
    private static final double MOVE_UNIT = 1e-6;

    /** The longest move, unless a margin on a large tariff takes more. */
    private static final double REACH = 1000;

    private static final int MAX_ROUNDS = 30;

    private final Instance instance;
    private final PriceSpace space;
    private final PartFollower follower;
    private final CirculationDisjunction.Factory disjunctions;
    private final double[] tariffs;
    private final double[][] flows;
    private final double[] point;

    /** Takes a point of a model on arcs. */
    TieBreakingLp(
            PartFollower follower, SingleLevel model, CirculationDisjunction.Factory disjunctions, double[] point) {
        this.follower = follower;
        this.disjunctions = disjunctions;
        instance = follower.instance;
        space = follower.space;
        tariffs = model.tariffsAt(point);
        flows = model.flowsAt(point);
        this.point = point;
    }

    /** Offers the moved tariffs to the follower and returns their revenue, or minus infinity if there are none. */
    double offer() {
        SimplexSolver solver = new SimplexSolver(moves());
        Set<Circulation> known = new HashSet<>();
        double[] moved = tariffs;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            // The client applies its own tie factor on top, so this probes just short of the margin.
            List<Circulation> fresh = follower.respond(TieRule.PESSIMISTIC.perceived(moved)).stream()
                    .flatMap(routes -> Circulation.towards(instance, flows, routes).stream())
                    .filter(circulation -> hasRoom(circulation) && known.add(circulation))
                    .toList();
            if (fresh.isEmpty()) {
                break;
            }
            fresh.stream()
                    .map(this::unprofitable)
                    .forEach(row -> solver.addRow(row.lower(), row.upper(), row.columns(), row.coefficients()));
            if (solver.solve() != LpStatus.OPTIMAL) {
                return Double.NEGATIVE_INFINITY;
            }
            moved = IntStream.range(0, tariffs.length)
                    .mapToDouble(i -> tariffs[i] + MOVE_UNIT * (solver.value(2 * i) - solver.value(2 * i + 1)))
                    .toArray();
        }
        return follower.offer(moved).orElse(Double.NEGATIVE_INFINITY);
    }

    /** Returns the LP without rows: a rise and a fall for each tariff. A fall costs revenue, and a rise a trifle. */
    private LinearProgram moves() {
        LinearProgram.Builder builder = LinearProgram.builder().sense(Sense.MINIMIZE);
        double largest = Arrays.stream(follower.part.tariffs())
                .mapToDouble(i -> Math.abs(tariffs[i]))
                .max()
                .orElse(0);
        double reach = Math.max(REACH, (TieMargins.CLEAR - 1) * largest / MOVE_UNIT);
        for (int i = 0; i < tariffs.length; i++) {
            int arc = instance.arcOfTariff(i);
            double traffic = Arrays.stream(flows).mapToDouble(flow -> flow[arc]).sum();
            builder.addColumn(0, Math.min(reach, (space.upper()[i] - tariffs[i]) / MOVE_UNIT), 1 / REACH);
            builder.addColumn(0, Math.min(reach, (tariffs[i] - space.lower()[i]) / MOVE_UNIT), 1 / REACH + traffic);
        }
        space.rules().rows().forEach(row -> row.onMoves(tariffs, MOVE_UNIT).addTo(builder));
        return builder.build();
    }

    private boolean hasRoom(Circulation circulation) {
        return disjunctions
                .of(circulation)
                .filter(found -> found.hasRoom(point))
                .isPresent();
    }

    private LinearCondition unprofitable(Circulation circulation) {
        Map<Integer, Double> terms = new TreeMap<>();
        double shortfall = -circulation.cost(instance) / TieMargins.NARROW;
        for (Map.Entry<Integer, Double> gain : circulation.gainByArc().entrySet()) {
            int tariff = instance.tariffOfArc(gain.getKey());
            if (tariff != Instance.NONE) {
                terms.put(2 * tariff, gain.getValue());
                terms.put(2 * tariff + 1, -gain.getValue());
                shortfall -= gain.getValue() * tariffs[tariff];
            }
        }
        return LinearCondition.atLeast(terms, shortfall / MOVE_UNIT);
    }
}
