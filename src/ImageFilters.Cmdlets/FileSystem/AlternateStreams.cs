using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace ImageFilters.Cmdlets;

/// <summary>The named streams of a file on NTFS, such as Zone.Identifier, which says that it was downloaded.</summary>
internal static unsafe partial class AlternateStreams
{
    private const string MainStream = "::$DATA";

    /// <param name="replaced">The file that has them.</param>
    /// <param name="replacement">The file that gets them.</param>
    /// <param name="names">As Windows lists them: ":Zone.Identifier:$DATA", which goes after the path.</param>
    public static void Copy(string replaced, string replacement, IEnumerable<string> names)
    {
        foreach (string name in names.Where(name => name != MainStream))
        {
            using var from = new FileStream(replaced + name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var to = new FileStream(replacement + name, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            from.CopyTo(to);
            to.Flush(flushToDisk: true);
        }
    }

    /// <summary>None on a volume that has no streams.</summary>
    [SupportedOSPlatform("windows")]
    public static List<string> NamesOf(string path)
    {
        // WIN32_FIND_STREAM_DATA: a length of 8 bytes, and a name of up to 296 characters.
        const int NameAt = 4, NameChars = 296, Invalid = -1;
        char* found = stackalloc char[NameAt + NameChars];
        List<string> names = [];
        nint search = FindFirst(WindowsPaths.WithoutLengthLimit(path), 0, found, 0);
        if (search != Invalid)
        {
            do
            {
                names.Add(new string(found + NameAt));
            }
            while (FindNext(search, found));
            _ = FindClose(search);
        }

        return names;
    }

    [LibraryImport("kernel32", EntryPoint = "FindFirstStreamW", StringMarshalling = StringMarshalling.Utf16)]
    private static partial nint FindFirst(string path, int level, void* found, int flags);

    [LibraryImport("kernel32", EntryPoint = "FindNextStreamW")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool FindNext(nint search, void* found);

    [LibraryImport("kernel32", EntryPoint = "FindClose")]
    private static partial int FindClose(nint search);
}
