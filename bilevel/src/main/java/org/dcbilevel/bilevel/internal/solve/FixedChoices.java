package org.dcbilevel.bilevel.internal.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.bilevel.PointException;
import org.dcbilevel.bilevel.internal.model.ModelNames;
import org.dcbilevel.core.Status;

/**
 * A model with the leader's choices fixed at a point, and without the rows that hold nothing else. Each class of models says how it
 * is solved, and this turns the answers into the result of an evaluation or a start.
 */
abstract class FixedChoices {
    static final String NO_WORST = "Among the best responses, the leader's objective gets worse without limit.";

    final LeaderPoint point;

    /** Whether the leader gets the worst of the best responses. That is the favourite of a leader with the opposite aim. */
    final boolean worst;

    FixedChoices(LeaderPoint point, boolean worst) {
        this.point = point;
        this.worst = worst;
    }

    /** Returns the names of the rows that the choices break by themselves. */
    abstract List<String> brokenRows();

    /** Solves the model, with the opposite aim if the worst response is wanted. Only the status unknown may come with notes. */
    abstract Result solve();

    /** Likewise without the leader's rows on the response, if there are any. */
    abstract Optional<Result> solveUncoupled();

    /** Adds the reason to the result of a model that is infeasible. */
    abstract Result explained(Result infeasible);

    /** Returns the response, and all that the point breaks. */
    final Result evaluate() {
        List<String> notes = new ArrayList<>(
                point.outsideRange().stream().map(fault -> fault + ".").toList());
        List<String> broken = new ArrayList<>(brokenRows());
        if (!broken.isEmpty()) {
            notes.add("The point breaks the " + ModelNames.list("row", broken) + ".");
        }
        Result result = asResponse(solve(), worst);
        if (result.status() == Status.INFEASIBLE && result.notes().isEmpty()) {
            Result reasoned = explained(result);
            result = solveUncoupled()
                    .map(found -> reasoned.withPointOf(asResponse(found, worst)))
                    .orElse(reasoned);
        }
        Status status = notes.isEmpty() ? result.status() : Status.INFEASIBLE;
        notes.addAll(result.notes());
        broken.addAll(result.conflict());
        return result.withVerdict(status, OptionalDouble.empty()).withNotes(notes, broken);
    }

    /**
     * Evaluates the point as a start.
     *
     * @throws PointException if it lies outside a variable's range
     */
    final Result start() {
        point.outsideRange().stream().findFirst().ifPresent(fault -> {
            throw new PointException("in the start, " + fault);
        });
        return evaluate();
    }

    /** Adds a warning to the result of a run if its start was of no use. */
    static Result withStart(Result result, Optional<Result> start) {
        return start.filter(found -> found.status() != Status.FEASIBLE)
                .map(found -> result.withWarning("the start was not used. " + String.join(" ", found.notes())))
                .orElse(result);
    }

    /** Reads the answer of {@link #solve} as a response. The worst one counts only if it is proved. */
    static Result asResponse(Result found, boolean worst) {
        return switch (found.status()) {
            case OPTIMAL -> found.withVerdict(Status.FEASIBLE, OptionalDouble.empty());
            case FEASIBLE ->
                worst
                        ? found.withoutPoint(Status.UNKNOWN)
                                .plusNote("No response could be proved the worst within the limits.")
                        : found.plusNote(
                                "Another response may be better for the leader: the choice among ties was not proved.");
            case UNBOUNDED ->
                worst
                        ? found.withoutPoint(Status.INFEASIBLE).plusNote(NO_WORST)
                        : found.plusNote("Among the best responses, the leader's objective gets better without limit.");
            case UNKNOWN ->
                found.notes().isEmpty() ? found.plusNote("No response was found within the limits.") : found;
            case INFEASIBLE -> found;
        };
    }
}
