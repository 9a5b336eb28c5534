package org.dcbilevel.telecom.paper;

import java.util.Arrays;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.telecom.internal.formulation.FlowRows;
import org.dcbilevel.telecom.internal.model.Instance;

/** Writes D into a linear program that maximises. No constraint joins its two halves: y, and (x, u, v). */
final class DomainRows {
    private DomainRows() {}

    /** Adds one column for each link's flow, worth -weight·cost, and the conservation rows. Returns the first column. */
    static int addFlows(LinearProgram.Builder program, Domain domain, double weight) {
        int first = program.columnCount();
        int[] rowOf = new int[domain.sites()];
        for (int s = 0; s < rowOf.length; s++) {
            Domain.Site site = domain.site(s);
            rowOf[s] = site.isDestination() ? Instance.NONE : program.addRow(site.supply(), site.supply());
        }
        for (int l = 0; l < domain.links(); l++) {
            Domain.Link link = domain.link(l);
            int column = program.addColumn(0, link.capacity(), -weight * link.cost());
            FlowRows.addFlow(program, column, rowOf[link.tail()], rowOf[link.head()]);
        }
        return first;
    }

    /** Returns a program with the columns x, u and v in that order, weight times the dual objective, and the dual rows. */
    static LinearProgram.Builder duals(Domain domain, double weight) {
        LinearProgram.Builder program = LinearProgram.builder().sense(Sense.MAXIMIZE);
        int p = domain.tariffs();
        domain.box().addTo(program, tariff -> "");
        for (int s = 0; s < domain.sites(); s++) {
            Domain.Site site = domain.site(s);
            if (site.isDestination()) {
                program.addColumn(0, 0, 0);
            } else {
                program.addColumn(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, weight * site.supply());
            }
        }
        for (int l = 0; l < domain.links(); l++) {
            Domain.Link link = domain.link(l);
            int price = program.addColumn(0, Double.POSITIVE_INFINITY, -weight * link.capacity());
            int row = FlowRows.addDual(program, "", link.cost(), p + link.tail(), p + link.head(), link.tariff());
            FlowRows.addCapacityPrice(program, row, price);
        }
        return program;
    }

    /** Returns the point with these flows and the x and u of a solution of {@link #duals}, and the least v that fits. */
    static PenaltyPoint read(Domain domain, double[] solution, double[] flows) {
        int p = domain.tariffs();
        return withLeastPrices(
                domain, domain.box().clamp(solution), flows, Arrays.copyOfRange(solution, p, p + domain.sites()));
    }

    /** Returns the point with the least v that the dual rows allow, which is the best v and meets them exactly. */
    static PenaltyPoint withLeastPrices(Domain domain, double[] x, double[] y, double[] u) {
        double[] v = new double[domain.links()];
        for (int l = 0; l < v.length; l++) {
            Domain.Link link = domain.link(l);
            v[l] = Math.max(0, u[link.tail()] - u[link.head()] - link.cost() - link.charge(x));
        }
        return new PenaltyPoint(domain, x, y, u, v);
    }
}
