package io.dgcc.adapters.spring;

import com.google.common.base.Splitter;
import io.dgcc.driver.DgccDataSource;
import io.dgcc.session.Address;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Gives a new database in memory where Spring Boot would start an embedded one. Boot's list of
 * those is closed, so this looks at the data sources that Boot has defined. Boot 3 and 4 keep their
 * classes in different packages.
 */
final class EmbeddedDatabase {
  /**
   * The properties of {@code spring.datasource} that say where the data is, in any of their
   * spellings.
   */
  private static final Pattern PLACE =
      Pattern.compile("(?i).*(url|jndi.?name|class.?name|embedded.?database.?connection)");

  /**
   * The settings that shape SQL and transactions, which a test's database takes from the
   * application's.
   */
  private static final Pattern KEPT =
      Pattern.compile(
          "(?i)\\s*(isolation|mode|database_to_\\w+|case_insensitive_identifiers|default_null_ordering|ignorecase|time.?zone|\\w+timeout)\\s*=.*");

  private final Environment environment;
  private final DefaultListableBeanFactory beans;
  private final String ownUrl;
  private final boolean standIn;

  EmbeddedDatabase(ConfigurableApplicationContext context) {
    environment = context.getEnvironment();
    beans = (DefaultListableBeanFactory) context.getBeanFactory();
    ownUrl = environment.getProperty(DgccDefaults.URL, "");
    standIn = ClassUtils.isPresent("io.dgcc.h2.StandInDriver", context.getClassLoader());
  }

  /** The URL of the new database, or null if the application gets another. */
  @Nullable String offer() {
    if (!ownUrl.startsWith(Address.PREFIX)
        && (standIn || ownUrl.matches("jdbc:(h2|hsqldb|derby):.*"))) {
      return null;
    }
    List<String> sources = List.of(beans.getBeanNamesForType(DataSource.class, true, false));
    for (String name : sources) {
      if (maker(name).contains(".TestDatabaseAutoConfiguration")) {
        return environment
                .getProperty("spring.test.database.connection", "NONE")
                .equalsIgnoreCase("NONE")
            ? replace(name)
            : null;
      }
    }
    boolean unnamed =
        sources.size() == 1
            && maker(sources.get(0))
                .matches("org\\.springframework\\.boot\\..*\\.DataSourceConfiguration\\$\\w+")
            && !namesAPlace();
    return unnamed ? start() : null;
  }

  /** The class that makes a bean. */
  private String maker(String name) {
    if (!beans.containsBeanDefinition(name)) {
      return "";
    }
    BeanDefinition definition = beans.getBeanDefinition(name);
    return String.valueOf(
        definition.getFactoryBeanName() == null
            ? definition.getBeanClassName()
            : definition.getFactoryBeanName());
  }

  private boolean namesAPlace() {
    Map<String, String> properties =
        Binder.get(environment)
            .bind("spring.datasource", Bindable.mapOf(String.class, String.class))
            .orElseGet(Map::of);
    return properties.keySet().stream().anyMatch(PLACE.asMatchPredicate())
        || hasConnectionDetails();
  }

  /** Whether Docker Compose, Testcontainers or the application says where to connect. */
  private boolean hasConnectionDetails() {
    for (String type :
        List.of(
            "org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails",
            "org.springframework.boot.autoconfigure.jdbc.JdbcConnectionDetails")) {
      if (ClassUtils.isPresent(type, beans.getBeanClassLoader())) {
        return Arrays.stream(
                beans.getBeanNamesForType(
                    ClassUtils.resolveClassName(type, beans.getBeanClassLoader()), true, false))
            .anyMatch(name -> !maker(name).contains(".DataSourceAutoConfiguration$"));
      }
    }
    return false;
  }

  private String replace(String name) {
    String url =
        start()
            + Splitter.onPattern("(?<!\\\\);")
                .splitToList(ownUrl.startsWith(Address.PREFIX) ? ownUrl : "")
                .stream()
                .filter(KEPT.asMatchPredicate())
                .map(setting -> ";" + setting)
                .collect(Collectors.joining());
    RootBeanDefinition source =
        new RootBeanDefinition(DataSource.class, () -> new DgccDataSource(url));
    source.setPrimary(beans.getBeanDefinition(name).isPrimary());
    beans.removeBeanDefinition(name);
    beans.registerBeanDefinition(name, source);
    return url;
  }

  /** Names a database that is dropped after the context's other beans are gone. */
  private String start() {
    String url = Address.PREFIX + "mem:" + UUID.randomUUID();
    beans.registerDisposableBean(
        url,
        () -> {
          try (Connection connection = new DgccDataSource(url).getConnection();
              Statement statement = connection.createStatement()) {
            statement.execute("SHUTDOWN");
          }
        });
    return url;
  }
}
