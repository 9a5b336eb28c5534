package org.dcbilevel.cli;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/**
 * What a user's code or script may rely on, one fact on a line. A compatible change only adds lines, and none that says
 * {@value #REQUIRES} of an old type. Run with a release's jars on the class path, it prints that release's list.
 */
final class Signatures {
    /** Stands between a type that users may implement and a method that they then must write. */
    static final String REQUIRES = " requires ";

    private Signatures() {}

    public static void main(String[] arguments) {
        ofProduct().forEach(System.out::println);
    }

    static SortedSet<String> ofProduct() {
        Stream<String> types = new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .withImportOption(location -> !location.contains("-tests.jar"))
                        .importPackages("org.dcbilevel")
                        .stream()
                        .map(JavaClass::reflect)
                        .filter(Signatures::isApi)
                        .flatMap(Signatures::of);
        return Stream.concat(types, of(new Main().commandLine()))
                .map(line -> line.replaceAll("\\b(org\\.dcbilevel\\.|java\\.(lang|util)\\.(?=[A-Z]))", ""))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Stream<String> of(CommandLine command) {
        String name = command.getCommandSpec().qualifiedName();
        return concat(
                Stream.of(name),
                command.getCommandSpec().optionsMap().keySet().stream().map(option -> name + " " + option),
                command.getSubcommands().values().stream().flatMap(Signatures::of));
    }

    private static Stream<String> of(Class<?> type) {
        List<Class<?>> line = lineage(type).distinct().toList();
        boolean open = !Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum();
        return concat(
                        Stream.of(type.isInterface() ? " may be implemented" : " may be extended")
                                .filter(unused -> open),
                        line.stream().filter(Signatures::isApi).map(parent -> " is a " + parent.getName()),
                        Stream.ofNullable(type.getRecordComponents())
                                .map(parts -> " has components "
                                        + Stream.of(parts)
                                                .map(part -> part.getName())
                                                .toList()),
                        Stream.of(type.getDeclaredConstructors())
                                .filter(Signatures::isVisible)
                                .map(constructor -> " new" + parameters(constructor)),
                        line.stream()
                                .flatMap(parent -> Stream.of(parent.getDeclaredFields()))
                                .filter(Signatures::isOurs)
                                .map(field -> member(field, field.getGenericType())),
                        line.stream()
                                .flatMap(parent -> Stream.of(parent.getDeclaredMethods()))
                                .filter(Signatures::isOurs)
                                .filter(method -> !isOfObject(method))
                                .map(method -> member(method, method.getGenericReturnType()) + parameters(method)),
                        Stream.of(type.getMethods())
                                .filter(method -> open && Modifier.isAbstract(method.getModifiers()))
                                .map(method -> REQUIRES + method.getName() + parameters(method)))
                .map(fact -> type.getName() + fact);
    }

    private static Stream<Class<?>> lineage(Class<?> type) {
        return Stream.concat(
                Stream.of(type),
                Stream.concat(Stream.<Class<?>>ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                        .flatMap(Signatures::lineage));
    }

    private static String member(Member member, Type type) {
        return (Modifier.isProtected(member.getModifiers()) ? " protected" : "")
                + (Modifier.isStatic(member.getModifiers()) ? " static " : " ")
                + type.getTypeName() + " " + member.getName();
    }

    private static String parameters(Executable code) {
        return "(" + names(code.getGenericParameterTypes()) + (code.isVarArgs() ? "...)" : ")")
                + (code.getExceptionTypes().length == 0 ? "" : " throws " + names(code.getExceptionTypes()));
    }

    private static String names(Type[] types) {
        return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(", "));
    }

    private static boolean isApi(Class<?> type) {
        return isVisible(type.getModifiers())
                && type != Object.class
                && !(type.getPackageName() + ".").contains(".internal.")
                && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
    }

    private static boolean isOfObject(Method method) {
        return Stream.of(Object.class.getMethods())
                .anyMatch(common -> common.getName().equals(method.getName())
                        && Arrays.equals(common.getParameterTypes(), method.getParameterTypes()));
    }

    private static boolean isOurs(Member member) {
        return isVisible(member) && member.getDeclaringClass().getName().startsWith("org.dcbilevel.");
    }

    private static boolean isVisible(Member member) {
        return isVisible(member.getModifiers()) && !member.isSynthetic();
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    @SafeVarargs
    private static Stream<String> concat(Stream<String>... streams) {
        return Stream.of(streams).flatMap(stream -> stream);
    }
}
