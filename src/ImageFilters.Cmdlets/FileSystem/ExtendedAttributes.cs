using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;

namespace ImageFilters.Cmdlets;

/// <summary>
/// Copies what Linux and macOS store along with a file's content: tags, ratings, security labels and access control lists.
/// </summary>
internal static unsafe partial class ExtendedAttributes
{
    /// <summary>Linux's limit on one value, and on the list of names.</summary>
    private const int MaxBytes = 1 << 16;

    private const string Acl = "system.posix_acl_access";

    /// <summary>These vouch for the old content, and would be false of the new.</summary>
    private static readonly string[] OfOldContent = ["security.ima", "security.evm", "security.capability"];

    /// <summary>Users' attributes must all arrive. The system's are set where that is allowed, as the owner is.</summary>
    [SupportedOSPlatform("linux")]
    public static void CopyOnLinux(string replaced, int replacement)
    {
        // A new file has its folder's default ACL, which the old one may lack.
        _ = Remove(replacement, Acl);
        byte* buffer = stackalloc byte[MaxBytes];
        string names = Encoding.UTF8.GetString(buffer, (int)Math.Max(0, List(replaced, buffer, MaxBytes)));

        // The ACL comes last, since it may take away the right to set the others.
        foreach (string name in names.Split('\0', StringSplitOptions.RemoveEmptyEntries).Except(OfOldContent).OrderBy(name => name == Acl))
        {
            bool isRefused = Get(replaced, name, buffer, MaxBytes) is >= 0 and var length && Set(replacement, name, buffer, length, 0) != 0;
            if (isRefused && name.StartsWith("user.", StringComparison.Ordinal))
            {
                throw Failure($"attribute '{name}'");
            }
        }
    }

    [SupportedOSPlatform("macos")]
    public static void CopyOnMacOS(string replaced, string replacement)
    {
        const int AclAndAttributes = 1 | 4, NotPermitted = 1, AccessDenied = 13, NotSupported = 45;
        if (CopyFile(replaced, replacement, 0, AclAndAttributes) != 0
            && Marshal.GetLastPInvokeError() is not (NotPermitted or AccessDenied or NotSupported))
        {
            throw Failure("attributes");
        }
    }

    private static IOException Failure(string what) =>
        new($"Its extended {what} cannot be given to the new file: {Marshal.GetLastPInvokeErrorMessage()}.");

    [LibraryImport("libc", EntryPoint = "listxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint List(string path, byte* names, nint size);

    [LibraryImport("libc", EntryPoint = "getxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Get(string path, string name, byte* value, nint size);

    [LibraryImport("libc", EntryPoint = "fsetxattr", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Set(int file, string name, byte* value, nint size, int flags);

    [LibraryImport("libc", EntryPoint = "fremovexattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Remove(int file, string name);

    [LibraryImport("libc", EntryPoint = "copyfile", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int CopyFile(string from, string to, nint state, int flags);
}
