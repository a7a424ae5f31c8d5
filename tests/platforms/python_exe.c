/* A python.exe for a CPython that comes as a DLL alone. */
#include <stddef.h>

int Py_Main(int count, wchar_t **arguments);

int wmain(int count, wchar_t **arguments) {
    return Py_Main(count, arguments);
}
