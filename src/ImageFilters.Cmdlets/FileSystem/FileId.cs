using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ImageFilters.Cmdlets;

/// <summary>The numbers by which the system knows a file or a folder, whatever path leads to it.</summary>
internal readonly unsafe partial record struct FileId(ulong Volume, UInt128 Number)
{
    /// <summary>Null if nothing is there, or its volume has no such numbers.</summary>
    public static FileId? Of(string path)
    {
        FileId? id = OperatingSystem.IsWindows() ? OnWindows(path) : OperatingSystem.IsMacOS() ? OnMacOS(path) : OnLinux(path);
        return id?.Number == 0 || id?.Number == ulong.MaxValue || id?.Number == UInt128.MaxValue ? null : id;
    }

    private static FileId? OnLinux(string path) => LinuxStatus.Of(path) is { } status ? new FileId(status.Device, status.Inode) : null;

    private static FileId? OnMacOS(string path)
    {
        // struct stat starts with a 32-bit device, and has its 64-bit inode at byte 8.
        ulong* status = stackalloc ulong[32];
        int result = RuntimeInformation.ProcessArchitecture == Architecture.X64 ? IntelStat(path, status) : Stat(path, status);
        return result == 0 ? new FileId((uint)status[0], status[1]) : null;
    }

    private static FileId? OnWindows(string path)
    {
        const int FileIdInfo = 18;
        using SafeFileHandle file = WindowsPaths.Open(path);
        if (file.IsInvalid)
        {
            return null;
        }

        // ReFS needs the 128-bit id, which FAT and older shares lack. Both answers have the same low half of the volume's serial number.
        uint* words = stackalloc uint[13];
        if (GetInformation(file, FileIdInfo, words, 24))
        {
            return new FileId(words[0], new UInt128(Join(words[5], words[4]), Join(words[3], words[2])));
        }

        return GetOlderInformation(file, words) ? new FileId(words[7], Join(words[11], words[12])) : null;

        static ulong Join(uint high, uint low) => ((ulong)high << 32) | low;
    }

    [LibraryImport("libc", EntryPoint = "stat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Stat(string path, ulong* status);

    [LibraryImport("libc", EntryPoint = "stat$INODE64", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int IntelStat(string path, ulong* status);

    [LibraryImport("kernel32", EntryPoint = "GetFileInformationByHandleEx")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetInformation(SafeFileHandle file, int kind, uint* information, int size);

    [LibraryImport("kernel32", EntryPoint = "GetFileInformationByHandle")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetOlderInformation(SafeFileHandle file, uint* information);
}
