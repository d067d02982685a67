package dev.openapiclient.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.springframework.util.Assert;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;

/**
 * Runs {@link CallBenchmark} and prints each contender's cost. A shared machine changes speed from second to second, so
 * contenders that run one after another cannot be compared. Here they take short turns in each fork.
 *
 * <p>Arguments narrow the run, as in {@code network=stubbed call=get,post contenders=hand,typed forks=1}.
 */
public final class SideBySide {
    private static final String BASELINE = "hand";
    private static final TimeValue TURN = TimeValue.milliseconds(50);

    private SideBySide() {}

    /** One contender's means in one fork. */
    private record Cost(double micros, double bytes) {}

    /** How many turns each contender has in a fork. */
    private record Rounds(int warmUp, int measured) {
        static Rounds of(boolean loopback, String call) {
            if (call.equals("large")) {
                // A turn over loopback lasts a whole batch, which is a second here.
                return loopback ? new Rounds(4, 10) : new Rounds(40, 80);
            }
            return loopback ? new Rounds(160, 80) : new Rounds(100, 40);
        }
    }

    public static void main(String[] arguments) throws RunnerException {
        Map<String, String> options = new HashMap<>(Map.of(
                "network", "stubbed,loopback",
                "call", "get,post,large",
                "contenders", "floor,hand,dynamic,typed,generated,proxy",
                "forks", "4"));
        for (String argument : arguments) {
            String[] pair = argument.split("=", 2);
            Assert.isTrue(pair.length == 2 && options.containsKey(pair[0]), "The options are " + options);
            options.put(pair[0], pair[1]);
        }
        List<String> contenders = List.of(options.get("contenders").split(","));
        Assert.isTrue(contenders.contains(BASELINE), "The contenders must include " + BASELINE);
        for (String network : options.get("network").split(",")) {
            for (String call : options.get("call").split(",")) {
                System.out.printf(
                        "%n%-16s %9s %9s   time against hand: all forks, and each%n",
                        network + " " + call, "us/call", "KB/call");
                print(contenders, run(network, call, contenders, Integer.parseInt(options.get("forks"))));
            }
        }
    }

    private static List<Map<String, Cost>> run(String network, String call, List<String> contenders, int forks)
            throws RunnerException {
        boolean loopback = network.equals("loopback");
        Rounds rounds = Rounds.of(loopback, call);
        Runner runner = new Runner(new OptionsBuilder()
                .include(CallBenchmark.class.getName())
                .param("network", network)
                .param("call", call)
                .param("contenders", String.join(",", contenders))
                .forks(forks)
                .operationsPerInvocation(loopback ? Entrant.batch(call) : 1)
                .warmupTime(TURN)
                .warmupIterations(rounds.warmUp() * contenders.size())
                .measurementTime(TURN)
                .measurementIterations(rounds.measured() * contenders.size())
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build());
        return runner.runSingle().getBenchmarkResults().stream()
                .map(fork -> costs(fork, contenders))
                .toList();
    }

    /** Means, not medians, so that each pays for the garbage collections in its turns. */
    private static Map<String, Cost> costs(BenchmarkResult fork, List<String> contenders) {
        Turns turns = new Turns(contenders);
        IntStream.range(0, fork.getParams().getWarmup().getCount()).forEach(i -> turns.next());
        MultiValueMap<String, IterationResult> taken = new LinkedMultiValueMap<>();
        fork.getIterationResults().forEach(turn -> taken.add(turns.next(), turn));
        Map<String, Cost> costs = new HashMap<>();
        taken.forEach((name, own) -> costs.put(
                name,
                new Cost(
                        perCall(own, turn -> turn.getPrimaryResult().getScore()),
                        perCall(own, turn -> turn.getSecondaryResults()
                                .get("gc.alloc.rate.norm")
                                .getScore()))));
        return costs;
    }

    private static double perCall(List<IterationResult> turns, ToDoubleFunction<IterationResult> score) {
        ToDoubleFunction<IterationResult> calls = turn -> turn.getMetadata().getMeasuredOps();
        return turns.stream()
                        .mapToDouble(turn -> score.applyAsDouble(turn) * calls.applyAsDouble(turn))
                        .sum()
                / turns.stream().mapToDouble(calls).sum();
    }

    private static void print(List<String> contenders, List<Map<String, Cost>> forks) {
        for (String name : contenders) {
            System.out.printf(
                    "%-16s %9.1f %9.1f   %.2f  %s%n",
                    name,
                    mean(forks, fork -> fork.get(name).micros()),
                    mean(forks, fork -> fork.get(name).bytes()) / 1000,
                    mean(forks, fork -> fork.get(name).micros())
                            / mean(forks, fork -> fork.get(BASELINE).micros()),
                    forks.stream()
                            .map(fork -> "%.2f"
                                    .formatted(fork.get(name).micros()
                                            / fork.get(BASELINE).micros()))
                            .toList());
        }
    }

    private static double mean(List<Map<String, Cost>> forks, ToDoubleFunction<Map<String, Cost>> figure) {
        return forks.stream().mapToDouble(figure).average().orElseThrow();
    }
}
