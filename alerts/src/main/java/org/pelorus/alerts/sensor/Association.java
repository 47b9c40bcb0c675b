package org.pelorus.alerts.sensor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.earth.BoxIndex;
import org.pelorus.trajectory.earth.Earth;

/** Matches the detections of one scan with AIS tracks, one to one, so that the whole is likeliest. */
final class Association {

    /** The most that lengths which differ take of the squared gate. Both are often wrong, so they never rule a match out alone. */
    private static final double MOST_FOR_LENGTH = 10;

    /** One plot in 3,000 lies beyond four deviations, and a radar makes as many in minutes. What is left over gets a wider gate. */
    private static final double STRAY = 1.5;

    /**
     * A track in a detection's gate.
     *
     * @param cost the negative logarithm of its likelihood, but for a constant
     * @param edge the same at the edge of the gate
     */
    private record Candidate(int mmsi, double cost, double edge, double metres, long ageMillis) {
        double likelihood() {
            return Math.exp(-cost);
        }
    }

    /** The confidence is its share of the likelihood of all that the detection, or the vessel, could be instead. */
    record Match(int mmsi, double confidence, double metres, long ageMillis) {}

    private Association() {}

    /** By the ids of the detections. */
    static Map<String, Match> of(List<Plot> scan, BoxIndex<AisTrack> tracks) {
        Map<String, Match> matches = match(scan, tracks, 1, Set.of());
        matches.putAll(match(
                scan.stream().filter(plot -> !matches.containsKey(plot.id())).toList(),
                tracks,
                STRAY,
                matches.values().stream().map(Match::mmsi).collect(Collectors.toSet())));
        return matches;
    }

    private static Map<String, Match> match(
            List<Plot> scan, BoxIndex<AisTrack> tracks, double slack, Set<Integer> taken) {
        List<List<Candidate>> candidates = new ArrayList<>();
        Map<Integer, Double> claims = new HashMap<>();
        Assignment assignment = new Assignment();
        for (Plot plot : scan) {
            List<Candidate> inGate =
                    tracks.meeting(Earth.around(plot.at(), Plot.GATE * slack * plot.accuracy())).stream()
                            .filter(track -> !taken.contains(track.mmsi()))
                            .flatMap(track -> Stream.ofNullable(candidate(plot, track, slack)))
                            .toList();
            candidates.add(inGate);
            inGate.forEach(candidate -> claims.merge(candidate.mmsi, candidate.likelihood(), Double::sum));
            assignment.add(
                    inGate.stream()
                            .map(candidate -> new Assignment.Offer(candidate.mmsi, candidate.cost))
                            .toList(),
                    costOfNone(inGate));
        }
        Map<String, Match> matches = new HashMap<>();
        for (int row = 0; row < scan.size(); row++) {
            double ofPlot = candidates.get(row).stream()
                    .mapToDouble(Candidate::likelihood)
                    .sum();
            for (Candidate candidate : candidates.get(row)) {
                if (candidate.mmsi == assignment.columnOf(row)) {
                    double all = ofPlot
                            + claims.getOrDefault(candidate.mmsi, 0.0)
                            - candidate.likelihood()
                            + Math.exp(-candidate.edge);
                    matches.put(
                            scan.get(row).id(),
                            new Match(
                                    candidate.mmsi,
                                    candidate.likelihood() / all,
                                    candidate.metres,
                                    candidate.ageMillis));
                }
            }
        }
        return matches;
    }

    /** Any free track in the gate is likelier than none. */
    private static double costOfNone(List<Candidate> inGate) {
        return inGate.stream().mapToDouble(Candidate::edge).max().orElse(0);
    }

    private static @Nullable Candidate candidate(Plot plot, AisTrack track, double slack) {
        AisTrack.Estimate estimate = track.at(plot.millis());
        if (estimate == null) {
            return null;
        }
        double deviation = Math.hypot(slack * plot.accuracy(), estimate.metres());
        double metres = Earth.metres(plot.at(), estimate.place());
        double squared = square(metres / deviation) + lengthMisfit(plot.length(), track.length());
        double spread = 2 * StrictMath.log(deviation);
        return squared > square(Plot.GATE)
                ? null
                : new Candidate(
                        track.mmsi(),
                        spread + squared / 2,
                        spread + square(Plot.GATE) / 2,
                        metres,
                        estimate.ageMillis());
    }

    /** In squared deviations, each of 5 m and a fifth of the length. One that is unknown counts as the usual misfit. */
    static double lengthMisfit(double observed, int declared) {
        return Double.isNaN(observed)
                ? 0
                : declared == 0 ? 1 : Math.min(MOST_FOR_LENGTH, square((observed - declared) / (5 + 0.2 * declared)));
    }

    private static double square(double value) {
        return value * value;
    }
}
