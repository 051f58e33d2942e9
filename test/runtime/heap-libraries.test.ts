// Real libraries keep caches and hide pointers in many ways. None of them may raise a false alarm.
import { expect, test } from "vitest";
import { must } from "../support/shell.ts";
import { build, expectNamedVerdicts, header } from "../support/suite.ts";

/** Each use runs twice: once with its last statement, which frees, and once without. */
const C_USES = {
  sqlite: [
    `sqlite3 *db; sqlite3_open(":memory:", &db); sqlite3_stmt *query;
    sqlite3_exec(db, "create table t(a); insert into t values (randomblob(9000))", 0, 0, 0);
    sqlite3_prepare_v2(db, "select length(a) from t", -1, &query, 0); sqlite3_step(query);
    cester_assert_eq(9000, sqlite3_column_int(query, 0)); sqlite3_finalize(query);`,
    "sqlite3_close(db);",
  ],
  openssl: [
    `unsigned char bytes[32]; SSL_CTX *context = SSL_CTX_new(TLS_client_method());
    cester_assert_eq(1, RAND_bytes(bytes, 32) && EVP_Digest("a", 1, bytes, NULL, EVP_sha256(), NULL));
    EVP_PKEY_free(EVP_EC_gen("P-256")); SSL_free(SSL_new(context));`,
    "SSL_CTX_free(context);",
  ],
  zlib: [
    `unsigned char out[64]; z_stream stream = {.next_in = out, .next_out = out, .avail_out = 64};
    deflateInit(&stream, 9); cester_assert_eq(Z_STREAM_END, deflate(&stream, Z_FINISH));`,
    "deflateEnd(&stream);",
  ],
  glib: [
    `GHashTable *table = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    g_hash_table_insert(table, g_strdup_printf("%u", g_quark_from_string("a")), g_object_new(G_TYPE_OBJECT, NULL));
    g_list_free(g_list_append(NULL, table)); g_main_context_iteration(NULL, FALSE);
    g_thread_join(g_thread_new("a", (GThreadFunc)g_get_home_dir, NULL));
    g_hash_table_unref(table); char **words = g_regex_split_simple("a+", "baac", 0, 0);
    cester_assert_eq("c", words[1]);`,
    "g_strfreev(words);",
  ],
  libc: [
    `struct addrinfo *found, hints = {.ai_flags = AI_NUMERICHOST}; getpwuid(0); setlocale(LC_ALL, "C.UTF-8");
    iconv_close(iconv_open("UTF-16", "UTF-8")); dlopen("absent.so", RTLD_NOW); dlerror(); strerror(-9);
    cester_assert_eq(0, getaddrinfo("127.0.0.1", NULL, &hints, &found));`,
    "freeaddrinfo(found);",
  ],
};

const CXX_USES = {
  containers: [
    `static std::map<int, std::string> cache; cache[1] = std::string(99, 'a');
    thread_local std::vector<bool> flags(999); std::ostringstream text; text << 1.5;
    auto *numbers = new std::deque<int>(9999); cester_assert_eq(3u, text.str().size());`,
    "delete numbers;",
  ],
  exceptions: [
    `try { throw std::runtime_error("a"); } catch (const std::exception &) {}
    std::thread([] { std::make_shared<std::string>(99, 'a'); }).join();
    struct alignas(64) Wide { std::string text; }; auto *array = new Wide[3];
    static auto *kept = new std::string[2]; cester_assert_true(kept[1].empty());`,
    "delete[] array;",
  ],
};

function testFile(includes, uses) {
  const cases = Object.entries(uses).map(
    ([name, [use, release]]) =>
      `CESTER_CASE(pass_${name}) { ${use} ${release} }\nCESTER_CASE(fail_${name}) { ${use} }\n`,
  );
  return includes.replace(/(\S+) ?/g, "#include <$1>\n") + header + cases.join("");
}

test("correct uses of SQLite, OpenSSL, zlib, glib and the standard libraries pass, and leaky ones fail", async () => {
  const packages = ["sqlite3", "openssl", "zlib", "gobject-2.0"];
  const flags = async (kind) => (await must("pkg-config", [kind, ...packages])).stdout.trim();
  const cHeaders =
    "dlfcn.h glib-object.h iconv.h locale.h netdb.h openssl/rand.h openssl/ssl.h pwd.h sqlite3.h zlib.h";
  const suite = await build(
    {
      "c.c": testFile(cHeaders, C_USES),
      "cxx.cpp": testFile("deque map memory sstream stdexcept thread vector", CXX_USES),
    },
    { env: { CPPFLAGS: await flags("--cflags"), LDFLAGS: await flags("--libs") } },
  );
  expectNamedVerdicts(await suite.json(), 14);
});

test("a stack through the C++ library keeps only the function that the user called", async () => {
  const suite = await build({
    "t.cpp": `#include <vector>\n${header}CESTER_CASE(overruns) { std::vector<int> v(4); v.data()[4] = 1; }
CESTER_CASE(loses) { new int; }\n`,
  });
  const { stdout } = await suite.run();
  expect(stdout).toMatch(/allocated in std::vector<.*\n {2}called from overruns at t\.cpp:3\n/);
  expect(stdout).toMatch(/allocated in operator new in .*\n {2}called from loses at t\.cpp:4\n/);
});
