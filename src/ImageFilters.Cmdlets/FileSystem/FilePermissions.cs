using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;

namespace ImageFilters.Cmdlets;

/// <summary>Gives a new file the permissions of the one that it replaces.</summary>
internal static unsafe partial class FilePermissions
{
    /// <summary>Makes an empty file with the permissions of another, if that exists. A private picture is never readable by others.</summary>
    public static FileStream CreateLike(string model, string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, Share = FileShare.None, BufferSize = 0 };
        if (!File.Exists(model))
        {
            return new FileStream(path, options);
        }

        FileAttributes attributes = File.GetAttributes(model);
        options.Options = OptionsLike(attributes);
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        var file = new FileStream(path, options);
        try
        {
            RequireEncryptionLike(attributes, File.GetAttributes(file.SafeFileHandle));
            Copy(model, file);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The successor of a file that Windows encrypts (EFS) is encrypted from its first byte, so that no plain copy reaches the disk.</summary>
    public static FileOptions OptionsLike(FileAttributes model) =>
        model.HasFlag(FileAttributes.Encrypted) ? FileOptions.Encrypted : FileOptions.None;

    /// <summary>A volume or a policy may ignore the request to encrypt.</summary>
    public static void RequireEncryptionLike(FileAttributes model, FileAttributes created)
    {
        if (model.HasFlag(FileAttributes.Encrypted) && !created.HasFlag(FileAttributes.Encrypted))
        {
            throw new IOException("It is encrypted, and the new file cannot be.");
        }
    }

    /// <summary>
    /// A share with only Change permission lets nobody set rules. There a file that only inherited its rules can do with what the new one inherits,
    /// but one with rules of its own must not lose them.
    /// </summary>
    public static void SetRules(Action set, bool areAllInherited)
    {
        try
        {
            set();
        }
        catch (Exception error) when (error is UnauthorizedAccessException or InvalidOperationException or NotSupportedException)
        {
            if (!areAllInherited)
            {
                throw new IOException($"It has permissions of its own, which cannot be given to the new file. {error.Message}", error);
            }
        }
    }

    private static void Copy(string replaced, FileStream replacement)
    {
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

    /// <summary>Most files inherit their rules, so they are set only if they differ.</summary>
    [SupportedOSPlatform("windows")]
    private static void CopyAccessRules(FileInfo replaced, FileInfo replacement)
    {
        const AccessControlSections Access = AccessControlSections.Access;
        if (RulesOf(replaced) is { } old && old.GetSecurityDescriptorSddlForm(Access) is var wanted
            && wanted != RulesOf(replacement)?.GetSecurityDescriptorSddlForm(Access))
        {
            // A FileSecurity saves only what was changed in it, so the rules go through their text form.
            var rules = new FileSecurity();
            rules.SetSecurityDescriptorSddlForm(wanted, Access);
            int ownRules = old.GetAccessRules(includeExplicit: true, includeInherited: false, typeof(SecurityIdentifier)).Count;
            SetRules(() => replacement.SetAccessControl(rules), areAllInherited: ownRules == 0 && !old.AreAccessRulesProtected);
        }

        static FileSecurity? RulesOf(FileInfo file)
        {
            try
            {
                return file.GetAccessControl(Access);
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
        const string Acl = "system.posix_acl_access";
        const int MaxAclBytes = 1 << 16;
        if (LinuxStatus.Of(replaced) is { } status && ChangeOwner(replacement, status.Owner, status.Group) != 0)
        {
            _ = ChangeOwner(replacement, uint.MaxValue, status.Group);
        }

        // A new file has its folder's default ACL, which the old one may lack.
        _ = RemoveAttribute(replacement, Acl);
        byte* acl = stackalloc byte[MaxAclBytes];
        if (GetAttribute(replaced, Acl, acl, MaxAclBytes) is > 0 and var length)
        {
            _ = SetAttribute(replacement, Acl, acl, length, 0);
        }
    }

    [LibraryImport("libc", EntryPoint = "fremovexattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int RemoveAttribute(int file, string name);

    [LibraryImport("libc", EntryPoint = "fchown")]
    private static partial int ChangeOwner(int file, uint owner, uint group);

    [LibraryImport("libc", EntryPoint = "getxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint GetAttribute(string path, string name, byte* value, nint size);

    [LibraryImport("libc", EntryPoint = "fsetxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetAttribute(int file, string name, byte* value, nint size, int flags);
}
