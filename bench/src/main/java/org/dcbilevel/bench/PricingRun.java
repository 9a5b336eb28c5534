package org.dcbilevel.bench;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.TariffResult;

/** What a benchmark keeps of a run on a network. A number that the run did not give is NaN. */
record PricingRun(String status, double revenue, double bound, double seconds, long localSearches, List<?> tariffs) {
    static PricingRun of(TariffResult result) {
        return new PricingRun(
                result.status().name().toLowerCase(Locale.ROOT),
                result.objective().orElse(Double.NaN),
                result.bound().orElse(Double.NaN),
                result.seconds(),
                result.localSearches(),
                result.response().map(Response::tariffs).orElse(List.of()));
    }

    /** Runs a launcher, and reads the JSON that it prints. */
    static PricingRun launched(Path launcher, List<String> arguments) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Stream.concat(Stream.of(launcher.toAbsolutePath().toString()), arguments.stream())
                                .toList())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        byte[] printed = process.getInputStream().readAllBytes();
        int status = process.waitFor();
        if (printed.length == 0) {
            throw new InputException(launcher, "printed no result, and ended with the status " + status);
        }
        Map<String, Object> json = JSON.std.mapFrom(printed);
        return new PricingRun(
                String.valueOf(json.get("status")),
                number(json, "objective"),
                number(json, "bound"),
                number(json, "seconds"),
                (long) number(json, "localSearches"),
                json.get("tariffs") instanceof List<?> tariffs ? tariffs : List.of());
    }

    private static double number(Map<String, Object> json, String key) {
        return json.get(key) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    OptionalDouble gap() {
        double gap = (bound - revenue) / Math.max(1, Math.abs(revenue));
        return Double.isFinite(gap) ? OptionalDouble.of(gap) : OptionalDouble.empty();
    }
}
