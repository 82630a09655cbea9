package io.dgcc.h2;

import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** Stops a Spring Boot application that also has the real H2, whose pool may load either driver. */
public final class BootGuard
    implements ApplicationContextInitializer<ConfigurableApplicationContext> {
  @Override
  public void initialize(ConfigurableApplicationContext context) {
    if (RealH2.isPresent()) {
      throw new IllegalStateException(RealH2.refusal());
    }
  }
}
