package io.dgcc.adapters.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.net.URL;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MapPropertySource;

class DgccDefaultsTest {
  private static final String DDL = "spring.jpa.hibernate.ddl-auto";
  private static final String URL = "spring.datasource.url";

  /** A property of an application that has no scripts and no migration tool. */
  private static String property(String name, Map<String, Object> own) {
    try (GenericApplicationContext context = new GenericApplicationContext()) {
      context.setClassLoader(ClassLoader.getPlatformClassLoader());
      context.getEnvironment().getPropertySources().addLast(new MapPropertySource("own", own));
      new DgccDefaults().initialize(context);
      context.refresh();
      return context.getEnvironment().getProperty(name);
    }
  }

  @Test
  void onlyADatabaseInMemoryIsMadeAnew() {
    assertEquals("create-drop", property(DDL, Map.of(URL, "jdbc:dgcc:mem:a")));
    assertEquals("none", property(DDL, Map.of(URL, "jdbc:dgcc:mem:a", DDL, "none")));
    assertNull(property(DDL, Map.of(URL, "jdbc:dgcc:file:a")));
  }

  @Test
  void anotherDatabaseIsLeftAlone() {
    assertNull(property("spring.datasource.driver-class-name", Map.of(URL, "jdbc:h2:mem:a")));
  }
}
