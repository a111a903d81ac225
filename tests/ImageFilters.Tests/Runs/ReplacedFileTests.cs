using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;
using ImageFilters.Cmdlets;

namespace ImageFilters.Tests.Runs;

public sealed class ReplacedFileTests : IDisposable
{
    private readonly TestFolder folder = new();

    public void Dispose() => folder.Dispose();

    [ToolFact("setfattr", "getfattr")]
    public void ExtendedAttributesAreKept()
    {
        string path = folder.Write("a.jpg");
        Tools.Run("setfattr", ["-n", "user.xdg.tags", "-v", "holiday", path]);
        Tools.Run("setfattr", ["-n", "user.empty", path]);
        File.SetAttributes(path, FileAttributes.ReadOnly);
        string[] before = Attributes();
        Replace(path);
        Assert.Contains("user.xdg.tags=\"holiday\"", before);
        Assert.Equal(before, Attributes());

        string[] Attributes() => [.. System.Text.Encoding.UTF8.GetString(Tools.Run("getfattr", ["-d", path])).Split('\n').Order()];
    }

    /// <summary>A stream is opened by adding its name to the path, so files with a suffix stand in for streams on any volume.</summary>
    [Fact]
    public void EachAlternateStreamIsCopied()
    {
        folder.Write("old.zone", [1, 2]);
        folder.Write("old.tags", [3]);
        AlternateStreams.Copy(folder["old"], folder["new"], ["::$DATA", ".zone", ".tags"]);
        Assert.Equal([[3], [1, 2]], Directory.GetFiles(folder.Root, "new*").Order().Select(File.ReadAllBytes));
    }

    [WindowsFact]
    [SupportedOSPlatform("windows")]
    public void RulesAndOwnerAreKept()
    {
        const AccessControlSections Parts = AccessControlSections.Access | AccessControlSections.Owner;
        var file = new FileInfo(folder.Write("a.jpg"));
        string inherited = file.GetAccessControl().GetSecurityDescriptorSddlForm(Parts);
        var rules = new RawSecurityDescriptor($"D:P(A;;FA;;;{WindowsIdentity.GetCurrent().User})");
        byte[] descriptor = new byte[rules.BinaryLength];
        rules.GetBinaryForm(descriptor, 0);
        Assert.NotEqual(0, SetFileSecurityW(file.FullName, SecurityInfos.DiscretionaryAcl, descriptor));
        string own = file.GetAccessControl().GetSecurityDescriptorSddlForm(Parts);
        Replace(file.FullName);
        Assert.NotEqual(inherited, own);
        Assert.Equal(own, file.GetAccessControl().GetSecurityDescriptorSddlForm(Parts));
    }

    [WindowsFact]
    [SupportedOSPlatform("windows")]
    public void ThePrivilegeToGiveAFileAwayIsHeldOnlyForThatCall()
    {
        bool isImpersonating = false;
        WindowsSecurity.WithRestorePrivilege(() => isImpersonating = WindowsIdentity.GetCurrent(ifImpersonating: true) is not null);
        Assert.True(isImpersonating);
        Assert.Null(WindowsIdentity.GetCurrent(ifImpersonating: true));
    }

    [Fact]
    public void TheTemporaryFileIsHiddenAndTheResultIsNot()
    {
        using var file = new TemporaryFile(folder["a.jpg"]);
        file.Append([1], default);
        Assert.True(File.GetAttributes(Assert.Single(Directory.GetFiles(folder.Root))).HasFlag(FileAttributes.Hidden));
        file.Flush();
        file.Commit(replace: false, times: null);
        Assert.False(File.GetAttributes(folder["a.jpg"]).HasFlag(FileAttributes.Hidden));
    }

    [WindowsFact]
    public void AFileIsNeverReplacedThroughItsShortName()
    {
        string path = folder.Write("photo_with_a_long_name.jpg"), alias = Path.Combine(folder.Root, Path.GetFileName(ShortPathOf(path)));
        var paths = new PathResolver();
        Assert.Same(paths.File(path), paths.File(alias));

        // A volume may have short names turned off.
        Assert.Equal(alias != path, Record.Exception(() => Replace(alias)) is IOException);
        Assert.Equal(alias != path ? 1 : 2, new FileInfo(path).Length);
    }

    [Fact]
    public void ALinkIsFollowedByItsTextWhereWindowsCannotSayWhereItLeads()
    {
        Dictionary<string, FileId?> ids = new() { ["link"] = new FileId(1, 7), ["real"] = new FileId(1, 7), ["other"] = new FileId(1, 8) };
        Assert.Equal("real", Links.FirstThatIsSame("link", [null, "real"], ids.GetValueOrDefault));
        Assert.Equal("link", Links.FirstThatIsSame("link", [null, "other"], ids.GetValueOrDefault));
    }

    /// <summary>Two clones of a disk have the same ids and times.</summary>
    [LinkFact]
    public void FoldersWithOneIdAreOneOnlyIfAFileInOneIsInTheOther()
    {
        foreach (string name in (string[])["first", "clone"])
        {
            Directory.CreateDirectory(folder[name]).LastWriteTimeUtc = new DateTime(2020, 1, 1);
        }

        Directory.CreateSymbolicLink(folder["mapped"], "first");
        var judge = new NameJudge(mayWrite: true);
        Assert.False(judge.AreOneFolder(folder["first"], folder["clone"]));
        Assert.True(judge.AreOneFolder(folder["first"], folder["mapped"]));
        Assert.Empty(Directory.GetFiles(folder["first"]));
    }

    [Fact]
    public void ALargeFolderIsNotListedForEveryExport()
    {
        Enumerable.Range(0, 200).ToList().ForEach(number => folder.Write($"{number}.jpg"));
        List<bool> swept = [];
        for (int export = 0; export < 5; export++)
        {
            string leftover = folder.Write(".imagefilters-old.tmp");
            File.SetLastWriteTimeUtc(leftover, DateTime.UtcNow.AddDays(-2));
            TemporaryFile.SweepLeftovers(folder.Root);
            swept.Add(!File.Exists(leftover));
        }

        Assert.Equal([true, false, false, true, false], swept);
    }

    private static void Replace(string path)
    {
        using var file = new TemporaryFile(path);
        file.Append([7, 7], default);
        file.Flush();
        file.Commit(replace: true, times: null);
    }

    private static string ShortPathOf(string path)
    {
        char[] buffer = new char[1024];
        return new string(buffer, 0, GetShortPathNameW(path, buffer, buffer.Length));
    }

    [DllImport("advapi32", CharSet = CharSet.Unicode)]
    private static extern int SetFileSecurityW(string path, SecurityInfos parts, byte[] descriptor);

    [DllImport("kernel32", CharSet = CharSet.Unicode)]
    private static extern int GetShortPathNameW(string path, [Out] char[] shortPath, int size);
}

public sealed class WindowsFactAttribute : FactAttribute
{
    public WindowsFactAttribute() => Skip = OperatingSystem.IsWindows() ? null : "It needs Windows.";
}
