package io.dgcc.planner.postgres;

import io.dgcc.planner.system.InformationSchema;
import java.util.List;
import java.util.stream.Stream;

/** The catalogue tables of roles, of the server as a whole, and of what dgcc lacks. */
final class ServerTables {
  static final long DATABASE = 5;
  static final long TABLESPACE = 1663;
  static final long UTF8 = 6;

  /** Its rows are the connection's, and not the catalogue's. */
  static final PgTable SETTINGS =
      PgTable.empty(
          "pg_settings",
          0,
          """
          name setting unit category short_desc extra_desc context=user vartype=string source=default
          min_val max_val enumvals:_text boot_val reset_val pending_restart:bool=f""");

  private ServerTables() {}

  static List<PgTable> all() {
    return List.of(
        SETTINGS,
        new PgTable(
            "pg_roles",
            0,
            """
            rolname:name rolsuper:bool rolinherit:bool=t rolcreaterole:bool rolcreatedb:bool=f
            rolcanlogin:bool rolreplication:bool=f rolconnlimit:int4=-1 rolpassword=********
            rolvaliduntil:timestamptz rolbypassrls:bool=f rolconfig:_text oid:oid""",
            in ->
                in.all(PgObject.Role.class)
                    .map(
                        role ->
                            Row.of(role, "rolname")
                                .set("rolsuper", role.admin())
                                .set("rolcreaterole", role.admin())
                                .set("rolcanlogin", role.login()))),
        new PgTable(
            "pg_user",
            0,
            """
            usename:name usesysid:oid usecreatedb:bool=f usesuper:bool userepl:bool=f usebypassrls:bool=f
            passwd=******** valuntil:timestamptz useconfig:_text""",
            in ->
                in.all(PgObject.Role.class)
                    .filter(PgObject.Role::login)
                    .map(
                        user ->
                            new Row()
                                .name("usename", user.name().name())
                                .set("usesysid", user.oid())
                                .set("usesuper", user.admin()))),
        new PgTable(
            "pg_auth_members",
            1261,
            "roleid:oid member:oid grantor:oid=10 admin_option:bool=f",
            in ->
                in.catalog.rights().accounts().values().stream()
                    .flatMap(
                        member ->
                            member.roles().stream()
                                .map(
                                    role ->
                                        new Row()
                                            .set("roleid", in.roleOid(role))
                                            .set("member", in.roleOid(member.name()))))),
        new PgTable(
            "pg_database",
            1262,
            """
            oid:oid datname:name datdba:oid=10 encoding:int4 datlocprovider:char=c datistemplate:bool=f
            datallowconn:bool=t datconnlimit:int4=-1 dattablespace:oid datcollate=C datctype=C
            daticulocale datcollversion datacl:_text""",
            in ->
                Stream.of(
                    new Row()
                        .set("oid", DATABASE)
                        .name("datname", InformationSchema.CATALOG_NAME)
                        .set("encoding", UTF8)
                        .set("dattablespace", TABLESPACE))),
        new PgTable(
            "pg_tablespace",
            1213,
            "oid:oid spcname:name=pg_default spcowner:oid=10 spcacl:_text spcoptions:_text",
            in -> Stream.of(new Row().set("oid", TABLESPACE))),
        new PgTable(
            "pg_am",
            2601,
            "oid:oid amname:name amhandler:regproc=0 amtype:char",
            in ->
                Stream.of(
                    new Row()
                        .set("oid", RelationTables.HEAP)
                        .set("amname", "heap")
                        .set("amtype", 't'),
                    new Row()
                        .set("oid", RelationTables.BTREE)
                        .set("amname", "btree")
                        .set("amtype", 'i'))),
        new PgTable(
            "pg_language",
            2612,
            "oid:oid lanname:name=sql lanowner:oid=10 lanispl:bool=f lanpltrusted:bool=t lanacl:_text",
            in -> Stream.of(new Row().set("oid", TypeTables.SQL_LANGUAGE))),
        new PgTable(
            "pg_collation",
            3456,
            """
            oid:oid collname:name=default collnamespace:oid=11 collowner:oid=10 collprovider:char=d
            collisdeterministic:bool=t collencoding:int4=-1 collcollate collctype colliculocale""",
            in -> Stream.of(new Row().set("oid", RelationTables.DEFAULT_COLLATION))),
        new PgTable(
            "pg_get_keywords",
            0,
            "word catcode:char=R barelabel:bool=f catdesc=reserved",
            in -> PgNames.RESERVED.stream().map(word -> new Row().set("word", word))),
        PgTable.empty(
            "pg_depend",
            2608,
            "classid:oid objid:oid objsubid:int4 refclassid:oid refobjid:oid refobjsubid:int4 deptype:char"),
        PgTable.empty("pg_shdescription", 2396, "objoid:oid classoid:oid description"),
        PgTable.empty(
            "pg_inherits", 2611, "inhrelid:oid inhparent:oid inhseqno:int4 inhdetachpending:bool"),
        PgTable.empty(
            "pg_partitioned_table",
            3350,
            "partrelid:oid partstrat:char partnatts:int2 partdefid:oid partattrs:int2vector partexprs"),
        PgTable.empty(
            "pg_range", 3541, "rngtypid:oid rngsubtype:oid rngmultitypid:oid rngcollation:oid"),
        PgTable.empty(
            "pg_opclass",
            2616,
            "oid:oid opcmethod:oid opcname:name opcnamespace:oid opcintype:oid opcdefault:bool"),
        PgTable.empty(
            "pg_policy",
            3256,
            "oid:oid polname:name polrelid:oid polcmd:char polpermissive:bool polroles:_oid polqual polwithcheck"),
        PgTable.empty(
            "pg_rewrite",
            2618,
            "oid:oid rulename:name ev_class:oid ev_type:char ev_enabled:char is_instead:bool"),
        PgTable.empty(
            "pg_statistic_ext",
            3381,
            """
            oid:oid stxrelid:oid stxname:name stxnamespace:oid stxowner:oid stxstattarget:int4
            stxkeys:int2vector stxkind:_char stxexprs"""),
        PgTable.empty(
            "pg_publication",
            6104,
            """
            oid:oid pubname:name pubowner:oid puballtables:bool pubinsert:bool pubupdate:bool
            pubdelete:bool pubtruncate:bool pubviaroot:bool"""),
        PgTable.empty(
            "pg_publication_rel",
            6106,
            "oid:oid prpubid:oid prrelid:oid prqual prattrs:int2vector"),
        PgTable.empty("pg_publication_namespace", 6237, "oid:oid pnpubid:oid pnnspid:oid"),
        PgTable.empty(
            "pg_extension",
            3079,
            "oid:oid extname:name extowner:oid extnamespace:oid extrelocatable:bool extversion"),
        PgTable.empty("pg_foreign_table", 3118, "ftrelid:oid ftserver:oid ftoptions:_text"),
        PgTable.empty(
            "pg_foreign_server",
            1417,
            "oid:oid srvname:name srvowner:oid srvfdw:oid srvoptions:_text"),
        PgTable.empty("pg_db_role_setting", 2964, "setdatabase:oid setrole:oid setconfig:_text"),
        PgTable.empty(
            "pg_default_acl",
            826,
            "oid:oid defaclrole:oid defaclnamespace:oid defaclobjtype:char defaclacl:_text"),
        PgTable.empty(
            "pg_matviews",
            0,
            """
            schemaname:name matviewname:name matviewowner:name tablespace:name hasindexes:bool
            ispopulated:bool definition"""));
  }
}
