package org.dcbilevel.telecom.internal.model;

import org.dcbilevel.core.Status;

/** Why a network has no optimum, in the user's terms. */
public record Diagnosis(Status status, String message) {}
