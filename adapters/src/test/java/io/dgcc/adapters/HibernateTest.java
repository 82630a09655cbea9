package io.dgcc.adapters;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.Lob;
import jakarta.persistence.LockModeType;
import jakarta.persistence.LockTimeoutException;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.PessimisticLockException;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.hibernate.exception.ConstraintViolationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Hibernate, with the dialect that it finds and with H2's. */
@ParameterizedClass
@ValueSource(strings = {"", "org.hibernate.dialect.H2Dialect"})
@ExtendWith(Sql.class)
class HibernateTest {
  enum Genre {
    POETRY,
    PROSE
  }

  @Entity(name = "Author")
  static class Author {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @Column(unique = true, nullable = false)
    String name;

    @Version int version;

    @OneToMany(mappedBy = "author", cascade = CascadeType.ALL)
    List<Book> books = new ArrayList<>();

    @ElementCollection Set<String> prizes = new HashSet<>();
  }

  @Entity(name = "Book")
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Book {
    @Id @GeneratedValue Long id;
    @ManyToOne Author author;
    int pages;
    @ElementCollection Set<String> topics = new HashSet<>();
  }

  @Entity(name = "Novel")
  static class Novel extends Book {
    String hero;
  }

  @Entity(name = "Sample")
  static class Sample {
    @Id @GeneratedValue UUID id;
    BigDecimal price = new BigDecimal("12.50");
    Instant at = Instant.parse("2024-03-31T01:30:00.123456Z");
    LocalDate born = LocalDate.of(1500, 3, 1);
    LocalDateTime seen = LocalDateTime.of(2024, 2, 29, 23, 59, 59);
    LocalTime opens = LocalTime.of(9, 30);
    OffsetDateTime sent = OffsetDateTime.parse("2024-01-01T00:00+05:30");
    Duration length = Duration.ofMinutes(90);

    @Enumerated(EnumType.STRING)
    Genre genre = Genre.PROSE;

    Genre other = Genre.POETRY;
    @Lob String text = "long text";
    @Lob byte[] picture = {1, 2};
    String[] tags = {"a", "b"};
    boolean flag = true;
    double ratio = 0.1;
    char letter = 'x';

    List<Object> values() {
      return List.of(
          price,
          at,
          born,
          seen,
          opens,
          sent,
          length,
          genre,
          other,
          text,
          Arrays.toString(picture),
          List.of(tags),
          flag,
          ratio,
          letter);
    }
  }

  private final String dialect;
  private final HikariDataSource pool = new HikariDataSource();
  private final SessionFactory factory;

  HibernateTest(String dialect) throws SQLException {
    this.dialect = dialect;
    pool.setJdbcUrl(Sql.database("") + ";lockTimeout=50");
    factory = open("create");
  }

  private SessionFactory open(String schemaAction) {
    Configuration configuration =
        new Configuration()
            .addAnnotatedClass(Author.class)
            .addAnnotatedClass(Book.class)
            .addAnnotatedClass(Novel.class)
            .addAnnotatedClass(Sample.class)
            .setProperty("hibernate.hbm2ddl.auto", schemaAction)
            .setProperty("hibernate.hbm2ddl.halt_on_error", "true")
            .setProperty("hibernate.jdbc.batch_size", "10");
    configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", pool);
    return (dialect.isEmpty()
            ? configuration
            : configuration.setProperty("hibernate.dialect", dialect))
        .buildSessionFactory();
  }

  @AfterEach
  void close() {
    factory.close();
    pool.close();
  }

  private long addAuthor(String name, int books) {
    Author author = new Author();
    author.name = name;
    author.prizes.add("gold");
    for (int i = 0; i < books; i++) {
      Book book = i % 2 == 0 ? new Book() : new Novel();
      book.author = author;
      book.pages = i;
      author.books.add(book);
    }
    factory.inTransaction(session -> session.persist(author));
    return author.id;
  }

  @Test
  void theSchemaValidatesAndHoldsEveryType() {
    open("update").close();
    open("validate").close();
    Sample sample = new Sample();
    factory.inTransaction(session -> session.persist(sample));
    assertEquals(
        sample.values(),
        factory.fromTransaction(session -> session.find(Sample.class, sample.id).values()));
  }

  @Test
  void queriesPageAndChangeInBulk() {
    addAuthor("Ada", 60);
    factory.inTransaction(
        session -> {
          assertEquals(
              List.of(49, 48),
              session
                  .createQuery(
                      "select pages from Book b where lower(b.author.name) like 'a%' order by pages desc",
                      Integer.class)
                  .setFirstResult(10)
                  .setMaxResults(2)
                  .list());
          assertEquals(
              60,
              session
                  .createQuery("from Author a join fetch a.books", Author.class)
                  .getSingleResult()
                  .books
                  .size());
          assertEquals(
              1,
              session
                  .createMutationQuery("update Author set name = name || '!' where size(books) > 1")
                  .executeUpdate());
          assertEquals(
              5,
              session
                  .createMutationQuery("update Novel set hero = 'Kim', pages = 99 where pages < 10")
                  .executeUpdate());
          assertEquals(
              5,
              session
                  .createMutationQuery(
                      "insert Novel (hero, pages) select hero, pages from Novel where pages = 99")
                  .executeUpdate());
          assertEquals(
              10, session.createMutationQuery("delete Book where pages = 99").executeUpdate());
        });
    assertEquals(
        ConstraintViolationException.ConstraintKind.UNIQUE,
        assertThrows(ConstraintViolationException.class, () -> addAuthor("Ada!", 0)).getKind());
    factory.getSchemaManager().truncateMappedObjects();
    assertEquals(
        List.of(),
        factory.fromTransaction(
            session -> session.createQuery("from Author", Author.class).list()));
  }

  @Test
  void bulkChangesOfDifferentRowsDoNotMeet() {
    assumeTrue(dialect.isEmpty(), "H2's dialect reads a whole shared table");
    addAuthor("Ada", 4);
    List<Long> novels =
        factory.fromTransaction(
            session -> session.createQuery("select id from Novel", Long.class).list());
    String change = "update Novel set hero = 'Kim', pages = 9 where id = ";
    factory.inTransaction(
        session -> {
          assertEquals(1, session.createMutationQuery(change + novels.get(0)).executeUpdate());
          factory.inTransaction(
              other ->
                  assertEquals(
                      1, other.createMutationQuery(change + novels.get(1)).executeUpdate()));
        });
  }

  @Test
  void aViolationNamesItsConstraint() {
    assumeTrue(dialect.isEmpty(), "H2's dialect looks for H2's words");
    addAuthor("Ada", 1);
    factory.inTransaction(
        session ->
            session
                .createNativeMutationQuery(
                    """
      CREATE TABLE pen (id INT CONSTRAINT pen_key PRIMARY KEY, ink INT NOT NULL CONSTRAINT wet CHECK (ink > 0),
                        spare INT CONSTRAINT spare_pen REFERENCES pen)""")
                .executeUpdate());
    Map.of(
            "(1, 1, 1), (1, 1, 1)",
            "PEN_KEY",
            "(1, NULL, 1)",
            "INK",
            "(1, 0, 1)",
            "WET",
            "(1, 1, 2)",
            "SPARE_PEN")
        .forEach(
            (rows, name) ->
                assertEquals(
                    name,
                    assertThrows(
                            ConstraintViolationException.class,
                            () ->
                                factory.inTransaction(
                                    session ->
                                        session
                                            .createNativeMutationQuery(
                                                "INSERT INTO pen VALUES " + rows)
                                            .executeUpdate()))
                        .getConstraintName()));
  }

  @Test
  void locksProtectARow() {
    long id = addAuthor("Ada", 0);
    Author stale = factory.fromTransaction(session -> session.find(Author.class, id));
    factory.inTransaction(
        session -> {
          session.find(Author.class, id, LockModeType.PESSIMISTIC_WRITE).name = "Grace";
          PersistenceException refused =
              assertThrows(
                  PersistenceException.class,
                  () ->
                      factory.inTransaction(
                          other -> other.find(Author.class, id, LockModeType.PESSIMISTIC_WRITE)));
          assertTrue(
              refused instanceof LockTimeoutException
                  || refused instanceof PessimisticLockException,
              refused::toString);
        });
    assertThrows(
        OptimisticLockException.class,
        () -> factory.inTransaction(session -> session.merge(stale)));
  }

  @Test
  void aLockedRowCanBeSkipped() {
    assumeTrue(dialect.isEmpty(), "H2's dialect takes dgcc for an H2 too old for it");
    long held = addAuthor("Ada", 0);
    long free = addAuthor("Grace", 0);
    factory.inTransaction(
        session -> {
          session.find(Author.class, held, LockModeType.PESSIMISTIC_WRITE);
          Author next =
              factory.fromTransaction(
                  other ->
                      other
                          .createQuery("from Author order by id", Author.class)
                          .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                          .setHint("jakarta.persistence.lock.timeout", -2)
                          .setMaxResults(1)
                          .getSingleResult());
          assertEquals(free, next.id);
        });
  }
}
