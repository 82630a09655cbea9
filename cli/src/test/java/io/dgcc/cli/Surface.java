package io.dgcc.cli;

import com.google.common.reflect.ClassPath;
import com.google.common.reflect.TypeToken;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Lists what programs may rely on, one thing a line. Run as a source file against a release's jar,
 * with {@code signatures} or {@code commands}, it prints that release's list.
 */
public final class Surface {
  private Surface() {}

  public static void main(String[] arguments) throws Exception {
    (arguments[0].equals("signatures") ? signatures() : commands()).forEach(System.out::println);
  }

  static Set<String> signatures() throws IOException {
    Set<String> lines = new TreeSet<>();
    for (ClassPath.ClassInfo info :
        ClassPath.from(ClassLoader.getSystemClassLoader()).getAllClasses()) {
      if (info.getPackageName().equals("io.dgcc.driver")
          && Modifier.isPublic(info.load().getModifiers())) {
        Class<?> type = info.load();
        String name = type.getName();
        lines.add(name + (type.isInterface() ? " is an interface" : " is a class"));
        TypeToken.of(type).getTypes().rawTypes().stream()
            .filter(parent -> parent != type && Modifier.isPublic(parent.getModifiers()))
            .forEach(parent -> lines.add(name + " is a " + parent.getName()));
        Stream.<Executable>concat(
                Arrays.stream(type.getConstructors()), Arrays.stream(type.getMethods()))
            .filter(member -> member.getDeclaringClass().getName().startsWith("io.dgcc."))
            .forEach(member -> lines.add(name + ": " + signature(member)));
        Arrays.stream(type.getFields())
            .filter(field -> field.getDeclaringClass() == type)
            .forEach(field -> lines.add(name + ": " + field.toGenericString()));
      }
    }
    return lines;
  }

  /** Without what may change freely: where a method is declared, and whether it has a body. */
  private static String signature(Executable member) {
    return member
        .toGenericString()
        .replace(
            member.getDeclaringClass().getName() + "." + member.getName() + "(",
            member.getName() + "(")
        .replaceAll("\\b(public|abstract|default|final|synchronized) ", "");
  }

  static Set<String> commands() throws ReflectiveOperationException {
    Set<String> lines = new TreeSet<>();
    Constructor<?> main = Class.forName("io.dgcc.cli.Main").getDeclaredConstructors()[0];
    main.setAccessible(true);
    add(new CommandLine(main.newInstance(new Object[main.getParameterCount()])), lines);
    Field dotted = Class.forName("io.dgcc.cli.shell.Shell").getDeclaredField("COMMANDS");
    dotted.setAccessible(true);
    ((Collection<?>) dotted.get(null)).forEach(command -> lines.add("dgcc shell " + command));
    return lines;
  }

  private static void add(CommandLine command, Set<String> lines) {
    String name = command.getCommandSpec().qualifiedName();
    lines.add(name);
    for (ArgSpec argument : command.getCommandSpec().args()) {
      for (String spelling :
          argument instanceof OptionSpec option
              ? option.names()
              : new String[] {argument.paramLabel()}) {
        lines.add(name + " " + spelling + " takes " + argument.arity());
        if (argument.type().isEnum()) {
          Arrays.stream(argument.type().getEnumConstants())
              .forEach(choice -> lines.add(name + " " + spelling + " " + choice));
        }
      }
    }
    command.getSubcommands().values().forEach(each -> add(each, lines));
  }
}
