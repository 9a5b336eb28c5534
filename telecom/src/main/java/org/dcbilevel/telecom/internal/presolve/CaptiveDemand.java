package org.dcbilevel.telecom.internal.presolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.dcbilevel.core.Status;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.model.Diagnosis;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Names;
import org.dcbilevel.telecom.internal.model.Route;

/** Finds the arcs that make a network unbounded: those without a highest tariff that a demand cannot avoid. */
public final class CaptiveDemand {
    private final Instance instance;
    private final int demand;
    private final Router router;

    private CaptiveDemand(Instance instance, int demand) {
        this.instance = instance;
        this.demand = demand;
        router = new Router(instance);
    }

    /**
     * Names each such arc that all of a demand's routes use. If there is none, it names a set of which every route uses
     * some, and from which none can be left out.
     */
    public static Diagnosis diagnose(Instance instance, int demand) {
        CaptiveDemand captive = new CaptiveDemand(instance, demand);
        List<Integer> unavoidable = captive.unlimited(captive.avoiding(List.of())).stream()
                .filter(arc -> !captive.avoiding(List.of(arc)).isCarried())
                .toList();
        List<Integer> arcs = unavoidable.isEmpty() ? captive.cut() : unavoidable;
        return new Diagnosis(
                Status.UNBOUNDED,
                Names.demand(instance.network(), demand) + " cannot avoid " + (unavoidable.isEmpty() ? "all of " : "")
                        + arcs.stream()
                                .map(arc -> Names.arc(instance.network(), arc))
                                .collect(Collectors.joining(", "))
                        + ", whose tariff has no maximum, so it would pay any price: give the demand a maxPrice, or "
                        + (arcs.size() == 1 ? "that tariff" : "those tariffs") + " a max",
                List.of(demand),
                arcs);
    }

    private List<Integer> cut() {
        List<Integer> closed = new ArrayList<>();
        List<Integer> used = unlimited(avoiding(closed));
        while (!used.isEmpty()) {
            closed.addAll(used);
            used = unlimited(avoiding(closed));
        }
        for (Integer arc : List.copyOf(closed)) {
            closed.remove(arc);
            if (avoiding(closed).isCarried()) {
                closed.add(arc);
            }
        }
        return closed.stream().sorted().toList();
    }

    private Route avoiding(List<Integer> closed) {
        double[] lengths = instance.costs();
        closed.forEach(arc -> lengths[arc] = Double.POSITIVE_INFINITY);
        return router.route(demand, lengths);
    }

    private List<Integer> unlimited(Route route) {
        return Arrays.stream(route.arcs())
                .filter(arc -> instance.tariffOfArc(arc) != Instance.NONE
                        && Double.isInfinite(instance.space().upper()[instance.tariffOfArc(arc)]))
                .sorted()
                .boxed()
                .toList();
    }
}
