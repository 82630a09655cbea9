package io.dgcc.testsuite.hosting;

import java.io.File;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs {@link Application} in a loader of its own, on a thread that lives on, and drops it. */
public final class Container {
  private Container() {}

  /** Takes a folder to write in and the application's class path. */
  public static void main(String[] arguments) throws Exception {
    WeakReference<ClassLoader> loader = deploy(arguments[0], arguments[1]);
    for (int tries = 0; tries < 300 && loader.get() != null; tries++) {
      System.gc();
      Thread.sleep(50);
    }
    System.out.println(loader.get() == null ? "collected" : "leaked");
  }

  private static WeakReference<ClassLoader> deploy(String folder, String classPath)
      throws Exception {
    List<URL> places = new ArrayList<>();
    for (String entry : classPath.split(File.pathSeparator, -1)) {
      places.add(Path.of(entry).toUri().toURL());
    }
    Thread thread = Thread.currentThread();
    try (URLClassLoader loader =
        new URLClassLoader(places.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      thread.setContextClassLoader(loader);
      Class<?> application = loader.loadClass(Container.class.getPackageName() + ".Application");
      application.getMethod("main", String[].class).invoke(null, (Object) new String[] {folder});
      application.getMethod("stop").invoke(null);
      return new WeakReference<>(loader);
    } finally {
      thread.setContextClassLoader(ClassLoader.getSystemClassLoader());
    }
  }
}
