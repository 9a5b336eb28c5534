package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.Optional;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Response;

/**
 * Writes a response as spreadsheets, in UTF-8 with commas and at full precision. Arcs and demands count from 1, and their
 * labels follow in further columns. A text that a spreadsheet would run as a formula gets an apostrophe in front.
 */
public final class ResultCsv {
    private ResultCsv() {}

    /** Replaces a file by a row for each leader arc, which {@link TariffFiles#read} reads again. */
    public static void writeTariffs(Network network, Response response, Path file) {
        writeTariffs(network, response, Optional.empty(), file);
    }

    /** The same with the safe tariffs, if there are any, in a last column. */
    public static void writeTariffs(Network network, Response response, Optional<PriceList> safe, Path file) {
        ResultTables.tariffs(network, response, safe).writeCsv(file);
    }

    /** Replaces a file by a row for each demand on each arc that it uses. */
    public static void writeFlows(Network network, Response response, Path file) {
        ResultTables.flows(network, response).writeCsv(file);
    }
}
