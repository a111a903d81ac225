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

    [FieldOffset(96)]
    private readonly long changeSeconds;

    [FieldOffset(104)]
    private readonly uint changeNanoseconds;

    /// <summary>The ctime, since 1970.</summary>
    public long ChangeTicks => changeSeconds * TimeSpan.TicksPerSecond + changeNanoseconds / TimeSpan.NanosecondsPerTick;

    public static LinuxStatus? Of(string path)
    {
        const int CurrentDirectory = -100, OwnerGroupCtimeAndInode = 0x198;
        LinuxStatus status;
        try
        {
            return Statx(CurrentDirectory, path, 0, OwnerGroupCtimeAndInode, &status) == 0 ? status : null;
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
