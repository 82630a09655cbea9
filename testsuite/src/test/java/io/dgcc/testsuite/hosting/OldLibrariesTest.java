package io.dgcc.testsuite.hosting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;

/** The application decides which version of a library dgcc gets. */
final class OldLibrariesTest {
  private static final Pattern LIBRARY =
      Pattern.compile(
          "com/google/common/.*|org/(objectweb/asm|slf4j|apache/calcite/(?!avatica|linq4j)).*");

  /** The tags of a field's, a method's and an interface method's reference in a class file. */
  private static final Set<Integer> MEMBER_TAGS = Set.of(9, 10, 11);

  private record Member(String owner, String name, String descriptor) {}

  @ParameterizedTest
  @CsvSource({
    "guava-23.0.jar,Guava 25.1",
    "asm-4.2.jar,ASM 5",
    "calcite-core-1.37.0.jar,Calcite 1.38"
  })
  void refusesToConnectBehindOneThatIsTooOld(String jar, String needed) throws Exception {
    try (URLClassLoader loader =
        Build.loader(Iterables.concat(List.of(Build.tooOld(jar)), Build.driverPath()))) {
      java.sql.Driver driver =
          loader
              .loadClass("io.dgcc.driver.Driver")
              .asSubclass(java.sql.Driver.class)
              .getConstructor()
              .newInstance();
      SQLException refusal =
          assertThrows(
              SQLException.class, () -> driver.connect("jdbc:dgcc:mem:", new Properties()));
      assertEquals("08001", refusal.getSQLState());
      assertTrue(
          refusal.getMessage().contains(needed) && refusal.getMessage().endsWith(jar),
          refusal.getMessage());
    }
  }

  @Test
  void callsNothingThatTheOldestVersionsLack() throws Exception {
    Map<Member, String> users = new HashMap<>();
    for (String entry : Build.driverPath()) {
      if (entry.endsWith(".jar")) {
        try (FileSystem jar = FileSystems.newFileSystem(Path.of(entry))) {
          collect(jar.getPath("/io/dgcc"), users);
        }
      } else {
        collect(Path.of(entry, "io/dgcc"), users);
      }
    }
    assertTrue(users.size() > 100);
    List<String> others =
        Build.driverPath().stream()
            .filter(entry -> !entry.matches(".*(guava|asm|slf4j-api|calcite-core)-\\d[^/\\\\]*"))
            .toList();
    List<String> missing = new ArrayList<>();
    try (URLClassLoader old = Build.loader(Iterables.concat(Build.oldestLibraries(), others))) {
      users.forEach(
          (member, user) -> {
            try {
              if (!has(Class.forName(member.owner.replace('/', '.'), false, old), member)) {
                missing.add(member + " in " + user);
              }
            } catch (ClassNotFoundException e) {
              missing.add(member.owner + " in " + user);
            }
          });
    }
    assertEquals(List.of(), missing, "Use an older method, such as build for buildOrThrow");
  }

  private static void collect(Path folder, Map<Member, String> users) throws IOException {
    if (!Files.exists(folder)) {
      return;
    }
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        ClassReader reader = new ClassReader(Files.readAllBytes(file));
        char[] buffer = new char[reader.getMaxStringLength()];
        for (int i = 1; i < reader.getItemCount(); i++) {
          int item = reader.getItem(i);
          if (item > 0
              && MEMBER_TAGS.contains(reader.readByte(item - 1))
              && LIBRARY.matcher(reader.readClass(item, buffer)).matches()) {
            int name = reader.getItem(reader.readUnsignedShort(item + 2));
            users.put(
                new Member(
                    reader.readClass(item, buffer),
                    reader.readUTF8(name, buffer),
                    reader.readUTF8(name + 2, buffer)),
                reader.getClassName());
          }
        }
      }
    }
  }

  private static boolean has(Class<?> type, Member member) {
    return Stream.of(
                Arrays.stream(type.getDeclaredMethods())
                    .map(method -> method.getName() + Type.getMethodDescriptor(method)),
                Arrays.stream(type.getDeclaredConstructors())
                    .map(maker -> "<init>" + Type.getConstructorDescriptor(maker)),
                Arrays.stream(type.getDeclaredFields())
                    .map(field -> field.getName() + Type.getDescriptor(field.getType())))
            .flatMap(members -> members)
            .anyMatch((member.name + member.descriptor)::equals)
        || Stream.concat(
                Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
            .anyMatch(parent -> has(parent, member));
  }
}
