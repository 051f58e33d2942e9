// The other names under which a call to a function of the C library may reach the linker.

/** The system's headers swap these names in. They take the same arguments, so a mock serves them. */
function renamesOf(name: string): string[] {
  const special: Record<string, string[]> = {
    signal: ["__sysv_signal"],
    strerror_r: ["__xpg_strerror_r"],
    basename: ["__xpg_basename"],
  };
  const largeFile =
    /^(open|openat|creat|fopen|freopen|tmpfile|[fl]?stat|fstatat|f?statv?fs|lseek|fseeko|ftello|f[gs]etpos|p(read|write)v?|mmap|f?truncate|fcntl|lockf|readdir|scandir|glob|n?ftw|mko?stemps?|[gs]etrlimit|sendfile|(posix_)?fallocate|posix_fadvise|prlimit|aio_\w+)$/;
  return [
    ...(Object.hasOwn(special, name) ? (special[name] ?? []) : []),
    ...(largeFile.test(name) ? [`${name}64`, `__${name}64_time64`] : []),
    ...(/scanf$|^(str|wcs)to/.test(name) ? [`__isoc99_${name}`, `__isoc23_${name}`] : []),
    ...(/time|sleep|select/.test(name) ? [`__${name}64`] : []),
    ...["DARWIN_EXTSN", "INODE64", "1050"].map((variant) => `${name}$${variant}`),
  ];
}

/** _FORTIFY_SOURCE swaps these in. They take the same arguments, and more for their checks. */
function fortifiedFormsOf(name: string): string[] {
  if (/^(_|sig)?longjmp$/.test(name)) return ["__longjmp_chk"];
  return [`__${name}_chk`, `__${name}64_chk`, `__${name}_2`, `__${name}64_2`];
}

/** Every symbol whose calls a mock of `name` gets. */
export const spellingsOf = (name: string): string[] => [
  name,
  ...renamesOf(name),
  ...fortifiedFormsOf(name),
];

/** Each `+` is an argument of the plain function, each `-` is one for the check, and `.` stands for the rest. */
const fortifiedArguments: readonly (readonly [RegExp, string])[] = [
  [/^__v?w?printf_chk$/, "-+."],
  [/^__(v?(fw?|d|as)printf|v?syslog|obstack_v?printf)_chk$/, "+-+."],
  [/^__v?sprintf_chk$/, "+--+."],
  [/^__v?s[nw]printf_chk$/, "++--+."],
  [/^__fgetw?s(_unlocked)?_chk$/, "+-++"],
  [/^__fread(_unlocked)?_chk$/, "+-+++"],
  [/^__recv_chk$/, "+++-+"],
  [/^__recvfrom_chk$/, "+++-+++"],
];

/** Gives undefined if a mock can take the symbol's calls as they are, since any further arguments come last. */
export function fortifiedArgumentsOf(symbol: string): string | undefined {
  const pattern = fortifiedArguments.find(([names]) => names.test(symbol))?.[1];
  return /^__(obstack_)?v/.test(symbol) ? pattern?.replace(".", "+") : pattern;
}
