using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Security.AccessControl;

namespace ImageFilters.Cmdlets;

/// <summary>Gives a new file the permissions of the one that it replaces.</summary>
internal static unsafe partial class FilePermissions
{
    /// <summary>Call it before writing, so that a private picture is never readable by others.</summary>
    public static void Copy(string replaced, FileStream replacement)
    {
        if (!File.Exists(replaced))
        {
            return;
        }

        if (OperatingSystem.IsWindows())
        {
            CopyAccessRules(new FileInfo(replaced), new FileInfo(replacement.Name));
            return;
        }

        if (OperatingSystem.IsLinux())
        {
            CopyOwnerAndAcl(replaced, (int)replacement.SafeFileHandle.DangerousGetHandle());
        }

        // Some network and FAT volumes refuse any change of mode, and give every file the same.
        if (File.GetUnixFileMode(replaced) is var mode && mode != File.GetUnixFileMode(replacement.SafeFileHandle))
        {
            File.SetUnixFileMode(replacement.SafeFileHandle, mode);
        }
    }

    /// <summary>Most files inherit their rules, and a share with only Change permission lets nobody set any, so they are set only if they differ.</summary>
    [SupportedOSPlatform("windows")]
    private static void CopyAccessRules(FileInfo replaced, FileInfo replacement)
    {
        if (RulesOf(replaced) is { } wanted && wanted != RulesOf(replacement))
        {
            // A FileSecurity saves only what was changed in it, so the rules go through their text form.
            var rules = new FileSecurity();
            rules.SetSecurityDescriptorSddlForm(wanted, AccessControlSections.Access);
            replacement.SetAccessControl(rules);
        }

        static string? RulesOf(FileInfo file)
        {
            try
            {
                return file.GetAccessControl(AccessControlSections.Access).GetSecurityDescriptorSddlForm(AccessControlSections.Access);
            }
            catch (Exception error) when (error is NotSupportedException or InvalidOperationException)
            {
                // FAT volumes and some network drives have no rules.
                return null;
            }
        }
    }

    /// <summary>A nightly job run by root must not take the users' files from them. Others may not give a file away, and keep just the group.</summary>
    [SupportedOSPlatform("linux")]
    private static void CopyOwnerAndAcl(string replaced, int replacement)
    {
        // struct statx has the same 256 bytes on every architecture, unlike struct stat.
        const int CurrentDirectory = -100, OwnerAndGroup = 0x18, OwnerField = 5, GroupField = 6, MaxAclBytes = 4096;
        const string Acl = "system.posix_acl_access";
        uint* status = stackalloc uint[64];
        if (Statx(CurrentDirectory, replaced, 0, OwnerAndGroup, status) == 0 && ChangeOwner(replacement, status[OwnerField], status[GroupField]) != 0)
        {
            _ = ChangeOwner(replacement, uint.MaxValue, status[GroupField]);
        }

        byte* acl = stackalloc byte[MaxAclBytes];
        if (GetAttribute(replaced, Acl, acl, MaxAclBytes) is > 0 and var length)
        {
            _ = SetAttribute(replacement, Acl, acl, length, 0);
        }
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, uint* status);

    [LibraryImport("libc", EntryPoint = "fchown")]
    private static partial int ChangeOwner(int file, uint owner, uint group);

    [LibraryImport("libc", EntryPoint = "getxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint GetAttribute(string path, string name, byte* value, nint size);

    [LibraryImport("libc", EntryPoint = "fsetxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetAttribute(int file, string name, byte* value, nint size, int flags);
}
