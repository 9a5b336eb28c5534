package org.dcbilevel.telecom.internal.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The sums of some rules while decisions change one at a time. A change costs time only for its own rules. For one thread. */
public final class RuleSums {
    private record Term(int rule, double weight) {}

    private final List<LinearRule> rules;
    private final List<List<Term>> terms = new ArrayList<>();
    private final double[] sums;
    private final double[] noise;
    private final BitSet broken = new BitSet();

    public RuleSums(List<LinearRule> rules, int tariffs) {
        this.rules = rules;
        sums = new double[rules.size()];
        noise = new double[rules.size()];
        IntStream.range(0, tariffs).forEach(i -> terms.add(new ArrayList<>()));
        for (int r = 0; r < sums.length; r++) {
            LinearRule rule = rules.get(r);
            for (int k = 0; k < rule.tariffs().length; k++) {
                terms.get(rule.tariffs()[k]).add(new Term(r, rule.weights()[k]));
            }
        }
    }

    /** Sets all decisions. */
    public void load(double[] point) {
        for (int r = 0; r < sums.length; r++) {
            sums[r] = rules.get(r).sum(point);
            noise[r] = rules.get(r).noise(point);
            broken.set(r, Math.abs(excess(r)) > noise[r]);
        }
    }

    public void shift(int tariff, double move) {
        for (Term term : terms.get(tariff)) {
            sums[term.rule] += term.weight * move;
            noise[term.rule] = Math.max(noise[term.rule], LinearRule.noise(Math.abs(term.weight * move)));
            broken.set(term.rule, Math.abs(excess(term.rule)) > noise[term.rule]);
        }
    }

    /** Returns by how much a move would lessen the violations of all rules together. */
    double relief(int tariff, double move) {
        double relief = 0;
        for (Term term : terms.get(tariff)) {
            relief += Math.abs(excess(term.rule))
                    - Math.abs(rules.get(term.rule).excess(sums[term.rule] + term.weight * move));
        }
        return relief;
    }

    /** Returns the first rule that is broken, or {@link Instance#NONE}. */
    public int broken() {
        return broken.nextSetBit(0);
    }

    /** Returns a rule's {@link LinearRule#excess}. */
    public double excess(int rule) {
        return rules.get(rule).excess(sums[rule]);
    }
}
