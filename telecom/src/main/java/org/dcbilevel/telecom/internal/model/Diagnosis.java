package org.dcbilevel.telecom.internal.model;

import java.util.List;
import org.dcbilevel.core.Status;

/** Why a network has no optimum, in the user's terms, with the indices of the demands and arcs at fault. */
public record Diagnosis(Status status, String message, List<Integer> demands, List<Integer> arcs) {
    public Diagnosis(Status status, String message) {
        this(status, message, List.of(), List.of());
    }
}
