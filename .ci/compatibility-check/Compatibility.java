import java.util.ArrayList;
import java.util.List;

/** Takes the released jars, their libraries, the present jars and their libraries, each as a class path. */
final class Compatibility {

    private Compatibility() {}

    public static void main(String[] args) throws Exception {
        Build released = new Build(args[0], args[1]);
        Build present = new Build(args[2], args[3]);
        List<String> breaks = new ArrayList<>(ApiBreaks.between(released, present));
        breaks.addAll(PropertyBreaks.between(released, present));
        if (!breaks.isEmpty()) {
            System.err.println("These changes break programs written against the released version:");
            breaks.forEach(line -> System.err.println("  " + line));
            System.exit(1);
        }
        System.out.println("ok: classes and properties are compatible with the released version");
    }
}
