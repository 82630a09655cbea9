package io.dgcc.bench.tatp;

import io.dgcc.bench.workload.Dice;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Signature;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Tally;
import io.dgcc.bench.workload.Workload;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Supplier;

/**
 * TATP's seven transactions, four fifths of them reads. Three find their subscriber by telephone
 * number, through a secondary index. A write that finds nothing to change is refused.
 */
public record Tatp(int subscribers) implements Workload {
  static final int GET_SUBSCRIBER_DATA = 0;
  static final int GET_NEW_DESTINATION = 1;
  static final int GET_ACCESS_DATA = 2;
  static final int UPDATE_SUBSCRIBER_DATA = 3;
  static final int UPDATE_LOCATION = 4;
  static final int INSERT_CALL_FORWARDING = 5;
  static final int DELETE_CALL_FORWARDING = 6;

  @Override
  public String name() {
    return "tatp";
  }

  @Override
  public String script() {
    return """
        CREATE TABLE subscriber (
          s_id INTEGER PRIMARY KEY, sub_nbr VARCHAR(15) NOT NULL UNIQUE,
          bit_1 SMALLINT, bit_2 SMALLINT, bit_3 SMALLINT, bit_4 SMALLINT, bit_5 SMALLINT,
          bit_6 SMALLINT, bit_7 SMALLINT, bit_8 SMALLINT, bit_9 SMALLINT, bit_10 SMALLINT,
          hex_1 SMALLINT, hex_2 SMALLINT, hex_3 SMALLINT, hex_4 SMALLINT, hex_5 SMALLINT,
          hex_6 SMALLINT, hex_7 SMALLINT, hex_8 SMALLINT, hex_9 SMALLINT, hex_10 SMALLINT,
          byte2_1 SMALLINT, byte2_2 SMALLINT, byte2_3 SMALLINT, byte2_4 SMALLINT, byte2_5 SMALLINT,
          byte2_6 SMALLINT, byte2_7 SMALLINT, byte2_8 SMALLINT, byte2_9 SMALLINT, byte2_10 SMALLINT,
          msc_location INTEGER, vlr_location INTEGER);
        CREATE TABLE access_info (
          s_id INTEGER, ai_type SMALLINT, data1 SMALLINT, data2 SMALLINT, data3 CHAR(3), data4 CHAR(5),
          PRIMARY KEY (s_id, ai_type));
        CREATE TABLE special_facility (
          s_id INTEGER, sf_type SMALLINT, is_active SMALLINT NOT NULL, error_cntrl SMALLINT,
          data_a SMALLINT, data_b CHAR(5),
          PRIMARY KEY (s_id, sf_type));
        CREATE TABLE call_forwarding (
          s_id INTEGER, sf_type SMALLINT, start_time SMALLINT, end_time SMALLINT, numberx VARCHAR(15),
          PRIMARY KEY (s_id, sf_type, start_time));

        CREATE PROCEDURE get_subscriber_data(IN id INT)
        READS SQL DATA DYNAMIC RESULT SETS 1
        BEGIN ATOMIC
          DECLARE answer CURSOR WITH RETURN FOR SELECT * FROM subscriber WHERE s_id = id;
          OPEN answer;
        END;

        CREATE PROCEDURE get_new_destination(IN id INT, IN kind INT, IN from_hour INT, IN to_hour INT)
        READS SQL DATA DYNAMIC RESULT SETS 1
        BEGIN ATOMIC
          DECLARE answer CURSOR WITH RETURN FOR
            SELECT cf.numberx
            FROM special_facility sf JOIN call_forwarding cf ON cf.s_id = sf.s_id AND cf.sf_type = sf.sf_type
            WHERE sf.s_id = id AND sf.sf_type = kind AND sf.is_active = 1
              AND cf.start_time <= from_hour AND to_hour < cf.end_time
            ORDER BY cf.start_time;
          OPEN answer;
        END;

        CREATE PROCEDURE get_access_data(IN id INT, IN kind INT)
        READS SQL DATA DYNAMIC RESULT SETS 1
        BEGIN ATOMIC
          DECLARE answer CURSOR WITH RETURN FOR
            SELECT data1, data2, data3, data4 FROM access_info WHERE s_id = id AND ai_type = kind;
          OPEN answer;
        END;

        CREATE PROCEDURE update_subscriber_data(IN id INT, IN kind INT, IN new_bit INT, IN new_data INT)
        MODIFIES SQL DATA
        BEGIN ATOMIC
          DECLARE changed INT;
          UPDATE subscriber SET bit_1 = new_bit WHERE s_id = id;
          UPDATE special_facility SET data_a = new_data WHERE s_id = id AND sf_type = kind;
          GET DIAGNOSTICS changed = ROW_COUNT;
          IF changed = 0 THEN
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'no such facility';
          END IF;
        END;

        CREATE PROCEDURE update_location(IN phone VARCHAR(15), IN place INT)
        MODIFIES SQL DATA
        BEGIN ATOMIC
          UPDATE subscriber SET vlr_location = place WHERE sub_nbr = phone;
        END;

        CREATE PROCEDURE insert_call_forwarding(
          IN phone VARCHAR(15), IN kind INT, IN from_hour INT, IN to_hour INT, IN target VARCHAR(15))
        MODIFIES SQL DATA
        BEGIN ATOMIC
          DECLARE id, facilities, taken INT;
          SELECT s_id INTO id FROM subscriber WHERE sub_nbr = phone;
          SELECT COUNT(*) INTO facilities FROM special_facility WHERE s_id = id AND sf_type = kind;
          SELECT COUNT(*) INTO taken FROM call_forwarding
            WHERE s_id = id AND sf_type = kind AND start_time = from_hour;
          IF facilities = 0 OR taken > 0 THEN
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'no such facility, or already forwarded';
          END IF;
          INSERT INTO call_forwarding VALUES (id, kind, from_hour, to_hour, target);
        END;

        CREATE PROCEDURE delete_call_forwarding(IN phone VARCHAR(15), IN kind INT, IN from_hour INT)
        MODIFIES SQL DATA
        BEGIN ATOMIC
          DECLARE id, changed INT;
          SELECT s_id INTO id FROM subscriber WHERE sub_nbr = phone;
          DELETE FROM call_forwarding WHERE s_id = id AND sf_type = kind AND start_time = from_hour;
          GET DIAGNOSTICS changed = ROW_COUNT;
          IF changed = 0 THEN
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'not forwarded';
          END IF;
        END;
        """;
  }

  @Override
  public List<Signature> signatures() {
    return List.of(
        new Signature("get_subscriber_data", 1, List.of(), true),
        new Signature("get_new_destination", 4, List.of(), true),
        new Signature("get_access_data", 2, List.of(), true),
        new Signature("update_subscriber_data", 4, List.of(), false),
        new Signature("update_location", 2, List.of(), false),
        new Signature("insert_call_forwarding", 5, List.of(), false),
        new Signature("delete_call_forwarding", 3, List.of(), false));
  }

  @Override
  public void fill(Connection connection) throws SQLException {
    Register.fill(connection, subscribers);
  }

  @Override
  public Supplier<Request> requests(long seed) {
    Dice dice = new Dice(seed);
    return () -> request(dice);
  }

  private Request request(Dice dice) {
    int id = (dice.between(0, 65_535) | dice.between(1, subscribers)) % subscribers + 1;
    int roll = dice.between(1, 100);
    if (roll <= 35) {
      return new Request(GET_SUBSCRIBER_DATA, 1, id);
    } else if (roll <= 49) {
      return new Request(UPDATE_LOCATION, 1, Register.phone(id), Register.location(dice, id));
    }
    int kind = dice.between(1, Register.KINDS);
    int hour = Register.SHIFT_HOURS * dice.between(0, Register.SHIFTS - 1);
    if (roll <= 84) {
      return new Request(GET_ACCESS_DATA, 1, id, kind);
    } else if (roll <= 94) {
      return new Request(GET_NEW_DESTINATION, 1, id, kind, hour, dice.between(1, 24));
    } else if (roll <= 96) {
      return new Request(
          UPDATE_SUBSCRIBER_DATA, 1, id, kind, dice.between(0, 1), dice.between(0, 255));
    } else if (roll <= 98) {
      int end = hour + dice.between(1, Register.SHIFT_HOURS);
      String target = Register.phone(dice.between(1, subscribers));
      return new Request(INSERT_CALL_FORWARDING, 1, Register.phone(id), kind, hour, end, target);
    }
    return new Request(DELETE_CALL_FORWARDING, 1, Register.phone(id), kind, hour);
  }

  @Override
  public List<Object> interact(Statements sql, Request request) throws SQLException {
    return Transactions.run(sql, request);
  }

  @Override
  public void check(Statements sql, Tally committed) throws SQLException {
    Register.check(
        sql,
        subscribers,
        committed.of(INSERT_CALL_FORWARDING) - committed.of(DELETE_CALL_FORWARDING));
  }
}
