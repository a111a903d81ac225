using System.Runtime.InteropServices;

namespace ImageFilters.Cmdlets;

/// <summary>Gives a new file the permissions, the owner and the extended attributes or streams of the one that it replaces.</summary>
internal static partial class FilePermissions
{
    /// <summary>
    /// Makes an empty file with the permissions of another, if that exists. A private picture is never readable by others.
    /// </summary>
    public static FileStream CreateLike(string model, string path)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            BufferSize = 0,
        };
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

    /// <summary>
    /// The successor of a file that Windows encrypts (EFS) is encrypted from its first byte, so that no plain copy reaches the disk.
    /// </summary>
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
    /// A share with only Change permission lets nobody set rules. There a file that only inherited its rules can do with what the
    /// new one inherits, but one with rules of its own must not lose them.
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
            WindowsSecurity.Copy(replaced, replacement.Name);
            AlternateStreams.Copy(replaced, replacement.Name, AlternateStreams.NamesOf(replaced));
            return;
        }

        if (OperatingSystem.IsLinux())
        {
            int descriptor = (int)replacement.SafeFileHandle.DangerousGetHandle();
            CopyOwner(replaced, descriptor);
            ExtendedAttributes.CopyOnLinux(replaced, descriptor);
        }
        else if (OperatingSystem.IsMacOS())
        {
            ExtendedAttributes.CopyOnMacOS(replaced, replacement.Name);
        }

        // Some network and FAT volumes refuse any change of mode, and give every file the same.
        if (File.GetUnixFileMode(replaced) is var mode && mode != File.GetUnixFileMode(replacement.SafeFileHandle))
        {
            File.SetUnixFileMode(replacement.SafeFileHandle, mode);
        }
    }

    /// <summary>A job run by root must not take the users' files from them. Others may not give a file away, and keep the group.</summary>
    private static void CopyOwner(string replaced, int replacement)
    {
        if (LinuxStatus.Of(replaced) is { } status && ChangeOwner(replacement, status.Owner, status.Group) != 0)
        {
            _ = ChangeOwner(replacement, uint.MaxValue, status.Group);
        }
    }

    [LibraryImport("libc", EntryPoint = "fchown")]
    private static partial int ChangeOwner(int file, uint owner, uint group);
}
