package dev.openapiclient.bench;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 * <p>Arguments narrow the run, as in {@code network=stubbed call=get,post contenders=hand,typed forks=1}. The
 * argument {@code daily} stands for a run of a few minutes. Ratios are against the quickest hand-written contender.
 */
public final class SideBySide {
    private static final List<String> BY_HAND = List.of("hand", "builder");
    private static final Map<String, String> DAILY = Map.of(
            "network", "stubbed",
            "call", "get,post,issue,form,chat,sealed,reply,tree",
            "contenders", "hand,builder,dynamic,typed,checked",
            "forks", "1");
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
                "call", "get,post,large,issue,form,chat,sealed,reply,tree",
                "contenders", "floor,hand,builder,dynamic,typed,checked,generated,proxy",
                "forks", "4",
                "directory", ""));
        if (List.of(arguments).contains("daily")) {
            options.putAll(DAILY);
        }
        Stream.of(arguments).filter(argument -> !argument.equals("daily")).forEach(argument -> {
            String[] pair = argument.split("=", 2);
            Assert.isTrue(pair.length == 2 && options.containsKey(pair[0]), "The options are daily and " + options);
            options.put(pair[0], pair[1]);
        });
        for (String network : options.get("network").split(",")) {
            for (String call : options.get("call").split(",")) {
                if (options.get("directory").isEmpty() && VendorTasks.NAMES.contains(call)) {
                    System.out.printf("%n%s %s is left out; give directory=FOLDER%n", network, call);
                    continue;
                }
                List<String> contenders = Stream.of(options.get("contenders").split(","))
                        .filter(Task.named(call).ways()::containsKey)
                        .toList();
                Assert.isTrue(
                        !Collections.disjoint(contenders, BY_HAND), "The contenders must include one of " + BY_HAND);
                print(network + " " + call, contenders, run(network, call, contenders, options));
            }
        }
    }

    private static List<Map<String, Cost>> run(
            String network, String call, List<String> contenders, Map<String, String> options) throws RunnerException {
        boolean loopback = network.equals("loopback");
        Rounds rounds = Rounds.of(loopback, call);
        Runner runner = new Runner(new OptionsBuilder()
                .include(CallBenchmark.class.getName())
                .param("network", network)
                .param("call", call)
                .param("contenders", String.join(",", contenders))
                .forks(Integer.parseInt(options.get("forks")))
                .jvmArgsPrepend("-D" + VendorTasks.DIRECTORY + "=" + options.get("directory"))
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

    private static void print(String title, List<String> contenders, List<Map<String, Cost>> forks) {
        String baseline = BY_HAND.stream()
                .filter(contenders::contains)
                .min(Comparator.comparingDouble(
                        name -> mean(forks, fork -> fork.get(name).micros())))
                .orElseThrow();
        System.out.printf(
                "%n%-16s %9s %9s   time against %s: all forks, and each%n", title, "us/call", "KB/call", baseline);
        for (String name : contenders) {
            System.out.printf(
                    "%-16s %9.1f %9.1f   %.2f  %s%n",
                    name,
                    mean(forks, fork -> fork.get(name).micros()),
                    mean(forks, fork -> fork.get(name).bytes()) / 1000,
                    mean(forks, fork -> fork.get(name).micros())
                            / mean(forks, fork -> fork.get(baseline).micros()),
                    forks.stream()
                            .map(fork -> "%.2f"
                                    .formatted(fork.get(name).micros()
                                            / fork.get(baseline).micros()))
                            .toList());
        }
    }

    private static double mean(List<Map<String, Cost>> forks, ToDoubleFunction<Map<String, Cost>> figure) {
        return forks.stream().mapToDouble(figure).average().orElseThrow();
    }
}
