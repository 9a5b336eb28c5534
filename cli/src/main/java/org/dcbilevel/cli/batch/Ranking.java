package org.dcbilevel.cli.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Text;

/**
 * Says which method wins, if the seeds support one. A seed goes to the method that has the better value on more instances with it,
 * and if those are even, to the one that is at the target sooner on more. Seeds are independent, so a sign test tells whether their count
 * is chance. The claim is about these instances: nothing here says that they stand for others.
 */
public final class Ranking {
    /** The chance of naming a winner among methods that are equally good. */
    private static final double RISK = 0.05;

    /** Times count as equal within this factor, or this many seconds: a machine's noise, and the JVM's warm-up, do that much. */
    private static final double TIME_FACTOR = 1.25;

    private static final double TIME_NOISE = 0.02;

    private final Profile profile;
    private final List<Profile.InstanceRuns> instances;

    /** The seeds that one method won from another, lost to it, and tied. */
    public record Score(int won, int lost, int tied) {
        /** Returns the chance of winning at least so many of the decided seeds by tossing a coin. */
        public double chance() {
            int count = won + lost;
            double sum = 0;
            double logTerm = -count * Math.log(2);
            for (int k = 0; k <= lost; k++) {
                sum += Math.exp(logTerm);
                logTerm += Math.log((count - k) / (k + 1.0));
            }
            return Math.min(1, sum);
        }
    }

    /** Ranks by some instances of a profile. */
    public Ranking(Profile profile, List<Profile.InstanceRuns> instances) {
        this.profile = profile;
        this.instances = instances;
    }

    /** Returns how one method did against another. */
    public Score score(int method, int other) {
        Map<Long, Integer> leads = new TreeMap<>();
        instances.forEach(instance -> instance.trials()
                .forEach((seed, trials) ->
                        leads.merge(seed, compare(trials.get(method), trials.get(other)), Integer::sum)));
        int won = (int) leads.values().stream().filter(lead -> lead > 0).count();
        int lost = (int) leads.values().stream().filter(lead -> lead < 0).count();
        return new Score(won, lost, leads.size() - won - lost);
    }

    private int compare(Trial one, Trial other) {
        if (one.reached().isEmpty() || other.reached().isEmpty()) {
            double lead = other.shortfallAt(Double.POSITIVE_INFINITY) - one.shortfallAt(Double.POSITIVE_INFINITY);
            // One better value outweighs being sooner on all other instances.
            return Math.abs(lead) > profile.tolerance() ? instances.size() * (int) Math.signum(lead) : 0;
        }
        if (profile.hasWorkLimit()) {
            return (int) Math.signum(other.cost(Trial.Mark::localSearches) - one.cost(Trial.Mark::localSearches));
        }
        double own = one.cost(Trial.Mark::seconds);
        double rival = other.cost(Trial.Mark::seconds);
        return Math.max(own, rival) > Math.max(TIME_FACTOR * Math.min(own, rival), Math.min(own, rival) + TIME_NOISE)
                ? (int) Math.signum(rival - own)
                : 0;
    }

    /** Returns whether the seeds show that one method beats another. Any method could have come first, so they share the risk. */
    public boolean beats(int method, int other) {
        return score(method, other).chance() * profile.methods().size() <= RISK;
    }

    /** Returns the method that beats every other. */
    public OptionalInt winner() {
        int count = profile.methods().size();
        return IntStream.range(0, count)
                .filter(method -> count > 1
                        && IntStream.range(0, count).allMatch(other -> other == method || beats(method, other)))
                .findFirst();
    }

    /** Returns the winner, or why there is none, as a sentence. */
    public String verdict() {
        List<String> methods = profile.methods();
        if (methods.size() < 2) {
            return "No winner: there is only one method.";
        }
        if (winner().isPresent()) {
            return "The winner on these instances is " + methods.get(winner().getAsInt())
                    + ": the seeds show that it beats "
                    + (methods.size() == 2 ? "the other method." : "each other method.");
        }
        Score any = score(0, 1);
        int seeds = any.won + any.lost + any.tied;
        int needed = (int) Math.ceil(Math.log(methods.size() / RISK) / Math.log(2));
        return seeds < needed
                ? "No winner: with " + methods.size() + " methods that takes at least " + needed + " seeds, and there "
                        + (seeds == 1 ? "is 1." : "are " + seeds + ".")
                : "No winner: the seeds do not show that one method beats "
                        + (methods.size() == 2 ? "the other." : "all others.");
    }

    /** Returns a header, and a row for each method with its runs at the target and its score against each other method. */
    public List<List<String>> table() {
        List<String> methods = profile.methods();
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(Stream.of("Method", "Reached"), methods.stream().map(name -> "vs " + name))
                .toList());
        for (int m = 0; m < methods.size(); m++) {
            List<String> row = new ArrayList<>(List.of(
                    methods.get(m),
                    profile.ratios(m, Trial.Mark::seconds).length + "/"
                            + profile.pairs().count()));
            for (int other = 0; other < methods.size(); other++) {
                Score score = score(m, other);
                row.add(other == m ? "" : score.won + ":" + score.lost + (beats(m, other) ? " *" : ""));
            }
            rows.add(row);
        }
        return rows;
    }

    /** Returns what the table's cells mean. */
    public String legend() {
        return "Reached counts the runs within " + Text.number(100 * profile.tolerance())
                + "% of the best value. The other columns count the seeds won and lost,"
                + " without ties. Better values win a seed, and where they are even, "
                + (profile.hasWorkLimit() ? "fewer local searches" : "less time")
                + " until the best value. A lead gets a * if a sign test finds it significant at 5%/"
                + profile.methods().size() + ".";
    }
}
