package io.dgcc.testsuite.hosting;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What Maven has prepared for these tests. */
final class Build {
  private Build() {}

  /**
   * The jars that an application gets with the driver; dgcc's are folders until they are packaged.
   */
  static List<String> driverPath() throws IOException {
    return List.of(
        Files.readString(Path.of("target/driver.classpath")).strip().split(File.pathSeparator, -1));
  }

  /** The oldest version of each library that dgcc works with. */
  static List<String> oldestLibraries() throws IOException {
    try (Stream<Path> jars = Files.list(Path.of("target/oldest"))) {
      return jars.map(Path::toString).toList();
    }
  }

  static String tooOld(String jar) {
    return Path.of("target/too-old", jar).toString();
  }

  static URLClassLoader loader(Iterable<String> path) throws IOException {
    List<URL> places = new ArrayList<>();
    for (String entry : path) {
      places.add(Path.of(entry).toUri().toURL());
    }
    return new URLClassLoader(places.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }
}
