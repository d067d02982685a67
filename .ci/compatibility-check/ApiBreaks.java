import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChange;
import japicmp.model.JApiMethod;
import japicmp.model.JApiParameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javassist.CtClass;
import javassist.CtMember;
import javassist.CtMethod;
import javassist.Modifier;
import javassist.NotFoundException;
import javassist.bytecode.AnnotationDefaultAttribute;

/**
 * The binary and source incompatibilities that japicmp finds in what was released as public. The released version's
 * {@code @Internal} marks decide, so a mark added later cannot hide a break.
 */
final class ApiBreaks {

    private static final String INTERNAL = "dev.openapiclient.support.Internal";

    private final List<String> breaks = new ArrayList<>();

    private ApiBreaks() {}

    static List<String> between(Build released, Build present) throws NotFoundException {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        options.setOldClassPath(released.classPath());
        options.setNewClassPath(present.classPath());
        ApiBreaks found = new ApiBreaks();
        int compared = 0;
        for (JApiClass type : new JarArchiveComparator(options).compare(archives(released), archives(present))) {
            if (type.getOldClass().isPresent() && isApi(type.getOldClass().get())) {
                found.inspect(type);
                compared++;
            }
        }
        if (compared == 0) {
            throw new IllegalStateException("No public type in " + released.jars());
        }
        System.out.println("Compared " + compared + " released types");
        return found.breaks;
    }

    private static List<JApiCmpArchive> archives(Build build) {
        return build.files().stream()
                .map(jar -> new JApiCmpArchive(jar, "n.a."))
                .toList();
    }

    private static boolean isApi(CtClass type) throws NotFoundException {
        CtClass outer = type.getDeclaringClass();
        return isVisible(type.getModifiers()) && !type.hasAnnotation(INTERNAL) && (outer == null || isApi(outer));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private void inspect(JApiClass type) throws NotFoundException {
        String name = type.getFullyQualifiedName();
        add(name, type);
        if (type.getNewClass().isEmpty()) {
            return;
        }
        add(name, type.getSuperclass());
        for (var implemented : type.getInterfaces()) {
            if (isApi(implemented.getCtClass())) {
                add(name + " implements " + implemented.getFullyQualifiedName(), implemented);
            }
        }
        type.getFields().forEach(field -> member(name + "#" + field.getName(), field.getOldFieldOptional(), field));
        type.getConstructors().forEach(made -> member(name + parameters(made), made.getOldConstructor(), made));
        for (JApiMethod method : type.getMethods()) {
            String place = name + "#" + method.getName() + parameters(method);
            // japicmp takes a new element of an annotation for an abstract method, even if it has a default.
            if (method.getOldMethod().isPresent() || !hasDefault(method.getNewMethod())) {
                member(place, method.getOldMethod(), method);
            }
            if (hasDefault(method.getOldMethod()) && !hasDefault(method.getNewMethod())) {
                breaks.add(place + ": its default is gone");
            }
        }
    }

    private static boolean hasDefault(Optional<CtMethod> element) {
        return element.map(method -> method.getAttribute(AnnotationDefaultAttribute.tag))
                .isPresent();
    }

    /** A new member counts too: an abstract method breaks those who implement the type. */
    private void member(String place, Optional<? extends CtMember> released, JApiCompatibility changes) {
        if (released.map(old -> isVisible(old.getModifiers()) && !old.hasAnnotation(INTERNAL))
                .orElse(true)) {
            add(place, changes);
        }
    }

    private void add(String place, JApiCompatibility changes) {
        for (JApiCompatibilityChange change : changes.getCompatibilityChanges()) {
            if (!change.isBinaryCompatible() || !change.isSourceCompatible()) {
                breaks.add(place + ": " + change.getType());
            }
        }
    }

    private static String parameters(JApiBehavior behavior) {
        return behavior.getParameters().stream()
                .map(JApiParameter::getType)
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
