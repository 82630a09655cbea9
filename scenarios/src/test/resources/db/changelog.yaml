databaseChangeLog:
  - changeSet:
      id: tables
      author: shop
      dbms: h2
      changes:
        - createSequence: {sequenceName: ticket, startValue: 10, incrementBy: 5}
        - createTable:
            tableName: maker
            remarks: Who makes things
            columns:
              - column: {name: id, type: bigint, autoIncrement: true, startWith: 5, constraints: {primaryKey: true}}
              - column: {name: name, type: varchar(40), constraints: {nullable: false, unique: true}}
              - column: {name: active, type: boolean, defaultValueBoolean: true}
        - createTable:
            tableName: thing
            columns:
              - column: {name: id, type: uuid, defaultValueComputed: RANDOM_UUID()}
              - column: {name: maker_id, type: bigint}
              - column: {name: price, type: "decimal(8,2)"}
              - column: {name: notes, type: clob}
              - column: {name: made, type: datetime, defaultValueComputed: CURRENT_TIMESTAMP}
        - addNotNullConstraint: {tableName: thing, columnName: id, columnDataType: uuid}
        - addPrimaryKey: {tableName: thing, columnNames: id, constraintName: thing_key}
        - addForeignKeyConstraint: {baseTableName: thing, baseColumnNames: maker_id, referencedTableName: maker,
                                    referencedColumnNames: id, constraintName: thing_maker, onDelete: CASCADE}
        - createIndex: {tableName: thing, indexName: thing_price, columns: [{column: {name: price, descending: true}}]}
  - changeSet:
      id: rows
      author: shop
      preConditions:
        - tableExists: {tableName: thing}
        - columnExists: {tableName: thing, columnName: price}
        - indexExists: {tableName: thing, indexName: thing_price}
        - primaryKeyExists: {tableName: thing}
        - foreignKeyConstraintExists: {foreignKeyTableName: thing, foreignKeyName: thing_maker}
        - sequenceExists: {sequenceName: ticket}
      changes:
        - insert: {tableName: maker, columns: [{column: {name: name, value: Ada}}]}
        - insert: {tableName: thing, columns: [{column: {name: maker_id, valueNumeric: 5}}]}
        - modifyDataType: {tableName: maker, columnName: name, newDataType: varchar(80)}
      rollback: DELETE FROM maker
  - changeSet:
      id: rename
      author: shop
      changes:
        - renameColumn: {tableName: maker, oldColumnName: name, newColumnName: title, columnDataType: varchar(80)}
        - addColumn: {tableName: thing, columns: [{column: {name: stock, type: int, defaultValueNumeric: 3}}]}
        - addUniqueConstraint: {tableName: thing, columnNames: "maker_id, stock", constraintName: one_each}
        - createView: {viewName: offer, selectQuery: "SELECT title, stock FROM maker JOIN thing ON maker.id = maker_id"}
