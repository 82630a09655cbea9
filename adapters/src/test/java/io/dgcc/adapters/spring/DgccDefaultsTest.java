package io.dgcc.adapters.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.dgcc.driver.DgccDataSource;
import java.net.URL;
import java.util.Map;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MapPropertySource;

class DgccDefaultsTest {
  private static final String DDL = "spring.jpa.hibernate.ddl-auto";
  private static final String URL = "spring.datasource.url";

  /** A property of an application that has no scripts and no migration tool. */
  private static String property(String name, Map<String, Object> own) {
    return property(name, own, none -> {});
  }

  private static String property(
      String name, Map<String, Object> own, Consumer<GenericApplicationContext> beans) {
    try (GenericApplicationContext context = new GenericApplicationContext()) {
      beans.accept(context);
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

  @Test
  void aSliceThatReplacesOneOfTwoDatabasesDropsNoTables() {
    Consumer<GenericApplicationContext> slice =
        context -> {
          RootBeanDefinition replaced = new RootBeanDefinition();
          replaced.setTargetType(DataSource.class);
          replaced.setBeanClassName(
              "org.springframework.boot.jdbc.test.autoconfigure.TestDatabaseAutoConfiguration$EmbeddedDataSourceFactoryBean");
          context.registerBeanDefinition("dataSource", replaced);
        };
    assertEquals("create-drop", property(DDL, Map.of(), slice));
    assertNull(
        property(
            DDL,
            Map.of(),
            slice.andThen(
                context ->
                    context.registerBean(
                        "archive",
                        DataSource.class,
                        () -> new DgccDataSource("jdbc:dgcc:file:archive")))));
  }
}
