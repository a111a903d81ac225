using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ImageFilters.Cmdlets;

/// <summary>Asks Windows itself what a path leads to.</summary>
internal static unsafe partial class WindowsPaths
{
    private const int LongestPath = 32768;

    /// <summary>
    /// A handle on a file or a folder, through any links, that can only be asked about. It is invalid if nothing is there.
    /// </summary>
    public static SafeFileHandle Open(string path)
    {
        const int ShareAll = 7, OpenExisting = 3, AllowFolders = 0x02000000;
        return CreateFile(WithoutLengthLimit(path), 0, ShareAll, 0, OpenExisting, AllowFolders, 0);
    }

    /// <summary>The path of what is really opened, as this machine knows it. Null if that has none, or cannot be opened.</summary>
    public static string? Final(string path)
    {
        using SafeFileHandle file = Open(path);
        char[] buffer = new char[LongestPath];
        fixed (char* text = buffer)
        {
            int length = file.IsInvalid ? 0 : GetFinalPath(file, text, LongestPath, 0);
            return length is > 0 and < LongestPath ? Ordinary(new string(text, 0, length)) : null;
        }
    }

    /// <summary>
    /// The name under which a folder lists what a path opens, where the path ends in an 8.3 alias such as PHOTO_~1.JPG.
    /// Null for any other path.
    /// </summary>
    public static string? LongNameOfAlias(string path)
    {
        string name = Path.GetFileName(path);
        if (!OperatingSystem.IsWindows() || !name.Contains('~', StringComparison.Ordinal))
        {
            return null;
        }

        char[] buffer = new char[LongestPath];
        fixed (char* text = buffer)
        {
            int length = GetLongPath(WithoutLengthLimit(path), text, LongestPath);
            string listed = length is > 0 and < LongestPath ? Path.GetFileName(new string(text, 0, length)) : name;
            return listed.Equals(name, StringComparison.OrdinalIgnoreCase) ? null : listed;
        }
    }

    /// <summary>
    /// A final path as users write it. Null for one with neither a drive nor a share, such as that of a container's mount.
    /// </summary>
    public static string? Ordinary(string final) => final switch
    {
        ['\\', '\\', '?', '\\', 'U', 'N', 'C', '\\', .. var share] => $@"\\{share}",
        ['\\', '\\', '?', '\\', _, ':', ..] => final[4..],
        _ => null,
    };

    public static string WithoutLengthLimit(string path) => path switch
    {
        { Length: < 248 } or ['\\', '\\', '?' or '.', '\\', ..] => path,
        ['\\', '\\', .. var share] => $@"\\?\UNC\{share}",
        _ => $@"\\?\{path}",
    };

    [LibraryImport("kernel32", EntryPoint = "CreateFileW", StringMarshalling = StringMarshalling.Utf16)]
    private static partial SafeFileHandle CreateFile(
        string path, int access, int share, nint security, int creation, int flags, nint template);

    [LibraryImport("kernel32", EntryPoint = "GetLongPathNameW", StringMarshalling = StringMarshalling.Utf16)]
    private static partial int GetLongPath(string path, char* longPath, int size);

    [LibraryImport("kernel32", EntryPoint = "GetFinalPathNameByHandleW")]
    private static partial int GetFinalPath(SafeFileHandle file, char* path, int size, int flags);
}
