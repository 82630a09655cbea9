package io.dgcc.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Index;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.GeneratedColumn;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.cfg.Configuration;
import org.hibernate.exception.ConstraintViolationException;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;

/** Hibernate's schema tools and its wider types and queries, in each mode. */
@ParameterizedClass
@ValueSource(strings = {"", Pools.POSTGRESQL, Pools.MYSQL})
class HibernateTest {
  enum Size {
    SMALL,
    LARGE
  }

  @Entity(name = "Pet")
  @Inheritance(strategy = InheritanceType.JOINED)
  @Table(indexes = @Index(columnList = "born"))
  static class Pet {
    @Id @GeneratedValue Long id;

    @Column(unique = true, nullable = false)
    String name;

    @ManyToOne Pet mother;
    @ElementCollection Set<String> tricks = new HashSet<>(Set.of("sit"));
    LocalDate born = LocalDate.of(2020, 2, 29);
  }

  @Entity(name = "Cat")
  static class Cat extends Pet {
    int lives = 9;
  }

  @Entity(name = "Chart")
  static class Chart {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    UUID chip = new UUID(1, 2);

    @Enumerated(EnumType.STRING)
    Size size = Size.LARGE;

    @JdbcTypeCode(SqlTypes.JSON)
    Map<String, Integer> doses = Map.of("spring", 2);

    @JdbcTypeCode(SqlTypes.INTERVAL_SECOND)
    Duration nap = Duration.ofMinutes(90);

    OffsetTime fed = OffsetTime.parse("08:30Z");
    OffsetDateTime seen = OffsetDateTime.parse("2024-01-01T00:00+05:30");
    List<Integer> weights = List.of(3, 4);
    @Lob String notes = "calm";
    BigDecimal fee = new BigDecimal("12.50");

    @GeneratedColumn("fee * 2")
    BigDecimal doubled;

    List<Object> values() {
      return List.of(chip, size, doses, nap, fed, seen, weights, notes, fee, doubled);
    }
  }

  @AutoClose private final HikariDataSource pool;
  @AutoClose private final SessionFactory factory;

  HibernateTest(String settings) {
    pool = Pools.open(settings);
    factory = open("update");
  }

  private SessionFactory open(String schemaAction) {
    Configuration configuration =
        new Configuration()
            .addAnnotatedClasses(Pet.class, Cat.class, Chart.class)
            .setProperty("hibernate.hbm2ddl.auto", schemaAction)
            .setProperty("hibernate.hbm2ddl.halt_on_error", "true");
    configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", pool);
    return configuration.buildSessionFactory();
  }

  private Cat add(String name, Pet mother) {
    Cat cat = new Cat();
    cat.name = name;
    cat.mother = mother;
    factory.inTransaction(session -> session.persist(cat));
    return cat;
  }

  private String query(String hql) {
    return factory.fromTransaction(
        session -> Arrays.deepToString(session.createQuery(hql, Object[].class).list().toArray()));
  }

  private int change(String hql) {
    return factory.fromTransaction(session -> session.createMutationQuery(hql).executeUpdate());
  }

  @Test
  void theSchemaIsUpdatedAndHoldsEveryType() {
    new JdbcTemplate(pool).execute("ALTER TABLE chart DROP COLUMN notes");
    open("update").close();
    open("validate").close();
    Chart chart = new Chart();
    factory.inTransaction(session -> session.persist(chart));
    assertEquals(new BigDecimal("25.00"), chart.doubled);
    assertEquals(
        chart.values(),
        factory.fromTransaction(session -> session.find(Chart.class, chart.id).values()));
  }

  @Test
  void queriesAndBulkChangesSpanTables() {
    add("Tom", add("Kit", add("Mia", null)));
    assertEquals(
        "[[Kit,Mia,Tom, 2020-02, 9]]",
        query(
            "select listagg(name, ',') within group (order by name), format(max(born) as 'yyyy-MM'), percentile_disc(0.5) within group (order by lives) from Cat"));
    assertEquals(
        "[[Kit, 1, 366], [Tom, 2, 366]]",
        query(
            "select name, rank() over (order by name), (date 2021-03-01 - born) by day from Pet p where p.mother.name ilike '%I%' and 'sit' member of tricks order by 1"));
    assertEquals(
        2, change("update Cat set lives = 8, name = upper(name) where mother is not null"));
    assertEquals(
        1, change("insert Cat (name, lives) select name || '2', lives from Cat where lives = 9"));
    assertEquals(1, change("delete Cat where name = 'TOM'"));
    assertEquals("[[KIT], [Mia], [Mia2]]", query("select name from Pet order by 1"));
    String column =
        assertThrows(ConstraintViolationException.class, () -> change("update Pet set name = null"))
            .getConstraintName();
    assertEquals(pool.getJdbcUrl().contains("TO_LOWER") ? "name" : "NAME", column);
    factory.getSchemaManager().truncateMappedObjects();
    assertEquals("[]", query("select name from Pet"));
  }
}
