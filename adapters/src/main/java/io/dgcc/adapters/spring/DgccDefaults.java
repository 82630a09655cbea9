package io.dgcc.adapters.spring;

import io.dgcc.session.Address;
import java.util.HashMap;
import java.util.Map;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.util.ClassUtils;

/** Adds defaults, below every property of the application's, if its data source is dgcc. */
public final class DgccDefaults
    implements ApplicationContextInitializer<ConfigurableApplicationContext>, Ordered {
  /** Spring's mark for a script that it must not split. */
  private static final String WHOLE_SCRIPT = "^^^ END OF SCRIPT ^^^";

  @Override
  public void initialize(ConfigurableApplicationContext context) {
    Environment environment = context.getEnvironment();
    String url = environment.getProperty("spring.datasource.url", "");
    if (!url.startsWith(Address.PREFIX)) {
      return;
    }
    Map<String, Object> defaults = new HashMap<>();
    defaults.put("spring.datasource.driver-class-name", io.dgcc.driver.Driver.class.getName());
    defaults.put("spring.jooq.sql-dialect", "H2");
    if (!environment.getProperty("spring.sql.init.continue-on-error", Boolean.class, false)) {
      defaults.put("spring.sql.init.separator", WHOLE_SCRIPT);
    }
    if (url.startsWith(Address.PREFIX + "mem:")) {
      defaults.put("spring.sql.init.mode", "always");
      if (!managesItsSchema(context)) {
        defaults.put("spring.jpa.hibernate.ddl-auto", "create-drop");
      }
    }
    context.getEnvironment().getPropertySources().addLast(new MapPropertySource("dgcc", defaults));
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
