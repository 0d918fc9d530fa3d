/* What `luac -p` does, without the process: it compiles a chunk to bytecode, and drops that. */
#include <lauxlib.h>

#include "bench.h"

static long parse(char *buf, size_t len) {
    lua_State *state = luaL_newstate();
    /* As in luac, no collection interrupts the compiler. */
    lua_gc(state, LUA_GCSTOP);
    int status = luaL_loadbufferx(state, buf, len, "=input", "t");
    lua_close(state);
    return status == LUA_OK ? 0 : -1;
}
