package io.dgcc.adapters.spring;

import io.dgcc.session.Address;
import java.net.URL;
import java.util.HashMap;
import java.util.Map;
import javax.sql.DataSource;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.env.MapPropertySource;
import org.springframework.util.ClassUtils;

/** Adds defaults, below every property of the application's, if its data source is dgcc. */
public final class DgccDefaults
    implements ApplicationContextInitializer<ConfigurableApplicationContext>, Ordered {
  static final String URL = "spring.datasource.url";

  /** Spring's mark for a script that it must not split. */
  private static final String WHOLE_SCRIPT = "^^^ END OF SCRIPT ^^^";

  @Override
  public void initialize(ConfigurableApplicationContext context) {
    // Only the beans' definitions tell which data source the application will have.
    context.addBeanFactoryPostProcessor(
        beans -> {
          String embedded = new EmbeddedDatabase(context).offer();
          String url = embedded == null ? context.getEnvironment().getProperty(URL, "") : embedded;
          if (url.startsWith(Address.PREFIX)) {
            context
                .getEnvironment()
                .getPropertySources()
                .addLast(new MapPropertySource("dgcc", defaults(context, url)));
          }
        });
  }

  private static Map<String, Object> defaults(ConfigurableApplicationContext context, String url) {
    Map<String, Object> defaults = new HashMap<>();
    defaults.put(URL, url);
    defaults.put("spring.datasource.driver-class-name", io.dgcc.driver.Driver.class.getName());
    defaults.put("spring.jooq.sql-dialect", "H2");
    defaults.put("spring.data.jdbc.dialect", "H2");
    if (!context
        .getEnvironment()
        .getProperty("spring.sql.init.continue-on-error", Boolean.class, false)) {
      defaults.put("spring.sql.init.separator", WHOLE_SCRIPT);
    }
    if (url.startsWith(Address.PREFIX + "mem:")) {
      defaults.put("spring.sql.init.mode", "always");
      if (!managesItsSchema(context) && !standsBesideAnother(context)) {
        defaults.put("spring.jpa.hibernate.ddl-auto", "create-drop");
      }
    }
    return defaults;
  }

  /**
   * Whether a test's database has replaced only one of several. Hibernate would drop the tables of
   * them all.
   */
  private static boolean standsBesideAnother(ConfigurableApplicationContext context) {
    return !context.getEnvironment().getProperty(URL, "").startsWith(Address.PREFIX + "mem:")
        && context.getBeanFactory().getBeanNamesForType(DataSource.class, true, false).length > 1;
  }

  private static boolean managesItsSchema(ConfigurableApplicationContext context) {
    return context.getResource("classpath:schema.sql").exists()
        || context.getEnvironment().containsProperty("spring.sql.init.schema-locations")
        || context.getEnvironment().containsProperty("spring.sql.init.schema-locations[0]")
        || uses(context, "flyway", "org.flywaydb.core.Flyway")
        || uses(context, "liquibase", "liquibase.Liquibase");
  }

  private static boolean uses(
      ConfigurableApplicationContext context, String tool, String mainClass) {
    return ClassUtils.isPresent(mainClass, context.getClassLoader())
        && context.getEnvironment().getProperty("spring." + tool + ".enabled", Boolean.class, true);
  }

  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE;
  }
}
