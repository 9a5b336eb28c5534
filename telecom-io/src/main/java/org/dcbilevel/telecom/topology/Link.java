package org.dcbilevel.telecom.topology;

import java.util.Map;

/** A link as its file gives it, with only those of its attributes that the options may ask for. */
record Link(String source, String target, boolean directed, int line, Map<String, String> attributes) {
    String get(String attribute) {
        return attributes.getOrDefault(attribute, "");
    }
}
