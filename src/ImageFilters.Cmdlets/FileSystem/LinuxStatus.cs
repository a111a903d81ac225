using System.Runtime.InteropServices;

namespace ImageFilters.Cmdlets;

/// <summary>Linux's struct statx, which has the same 256 bytes on every architecture, unlike struct stat.</summary>
[StructLayout(LayoutKind.Explicit, Size = 256)]
internal readonly unsafe partial struct LinuxStatus
{
    [FieldOffset(20)]
    public readonly uint Owner;

    [FieldOffset(24)]
    public readonly uint Group;

    [FieldOffset(32)]
    public readonly ulong Inode;

    [FieldOffset(136)]
    public readonly ulong Device;

    public static LinuxStatus? Of(string path)
    {
        const int CurrentDirectory = -100, OwnerGroupAndInode = 0x118;
        LinuxStatus status;
        try
        {
            return Statx(CurrentDirectory, path, 0, OwnerGroupAndInode, &status) == 0 ? status : null;
        }
        catch (EntryPointNotFoundException)
        {
            // musl before 1.2.5 and glibc before 2.28.
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, LinuxStatus* status);
}
