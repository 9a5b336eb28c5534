package org.dcbilevel.telecom.internal.exact;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.formulation.SingleLevel;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.presolve.Subproblem;

/** Shows a part and its model to the branching rule for pessimistic ties and price steps. */
final class PartMarket implements Submarket {
    private final Subproblem part;
    private final SingleLevel model;
    private final SubproblemProof proof;
    private final Budget budget;
    private final double[] granules;

    PartMarket(Instance instance, Subproblem part, SingleLevel model, SubproblemProof proof, Budget budget) {
        this.part = part;
        this.model = model;
        this.proof = proof;
        this.budget = budget;
        granules = Arrays.stream(part.demands())
                .mapToDouble(demand -> LeastShare.of(instance, demand))
                .toArray();
    }

    @Override
    public double granule(int position) {
        return granules[position];
    }

    @Override
    public int[] demands() {
        return part.demands();
    }

    @Override
    public int tariffColumn(int tariff) {
        return Arrays.binarySearch(part.tariffs(), tariff) < 0 ? Instance.NONE : model.tariffColumn(tariff);
    }

    @Override
    public int shareColumn(int position, int arc) {
        int found = Arrays.binarySearch(part.corridors().get(position).arcs(), arc);
        return found < 0 ? Instance.NONE : model.shareColumns(position)[found];
    }

    @Override
    public Optional<List<Route>> respond(double[] tariffs) {
        return proof.respond(tariffs, budget);
    }

    @Override
    public OptionalDouble offer(double[] tariffs) {
        return proof.offer(tariffs, budget);
    }
}
