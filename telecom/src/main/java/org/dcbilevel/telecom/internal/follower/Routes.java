package org.dcbilevel.telecom.internal.follower;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.Flow;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/** Turns the follower's answer back into the arrays of an {@link Instance}. */
public final class Routes {
    private Routes() {}

    /** Returns each demand's route, with the arcs that stand for its maximum price. */
    public static List<Route> of(Instance instance, Response response) {
        List<Flow> flows = response.flows();
        List<Route> routes = new ArrayList<>();
        int next = 0;
        for (int demand = 0; demand < instance.demands(); demand++) {
            IntStream.Builder arcs = IntStream.builder();
            DoubleStream.Builder volumes = DoubleStream.builder();
            double sent = 0;
            int bypass = instance.bypass(demand);
            // The arc that joins the demand's private node to the network comes just before the bypass.
            int entry = bypass - 1;
            for (; next < flows.size() && flows.get(next).demand() == demand; next++) {
                Flow flow = flows.get(next);
                arcs.add(flow.arc());
                volumes.add(flow.volume() / instance.volumeUnit());
                sent += flow.volume();
            }
            double lost = response.lostVolume(demand) / instance.volumeUnit();
            if (bypass != Instance.NONE && sent > 0) {
                arcs.add(entry);
                volumes.add(instance.volume(demand) - lost);
            }
            if (lost > 0) {
                arcs.add(bypass);
                volumes.add(lost);
            }
            routes.add(new Route(arcs.build().toArray(), volumes.build().toArray(), true));
        }
        return routes;
    }

    /** Returns a route's volume on every arc. */
    public static double[] dense(Instance instance, Route route) {
        double[] flow = new double[instance.graph().arcs()];
        for (int i = 0; i < route.arcs().length; i++) {
            flow[route.arcs()[i]] = route.volumes()[i];
        }
        return flow;
    }

    /** Returns the volume of a route on one arc. */
    public static double volumeOn(Route route, int arc) {
        for (int i = 0; i < route.arcs().length; i++) {
            if (route.arcs()[i] == arc) {
                return route.volumes()[i];
            }
        }
        return 0;
    }
}
