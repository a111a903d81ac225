using ImageFilters.Cmdlets;

namespace ImageFilters.Tests.Runs;

/// <summary>Decisions about what only NTFS, a share or OneDrive can cause, given as values.</summary>
public sealed class WindowsFileTests
{
    private const FileAttributes Pinned = (FileAttributes)0x80000, Unpinned = (FileAttributes)0x100000, RecallOnDataAccess = (FileAttributes)0x400000;

    [Theory]
    [InlineData(typeof(UnauthorizedAccessException))]
    [InlineData(typeof(InvalidOperationException))]
    [InlineData(typeof(NotSupportedException))]
    public void RulesThatCannotBeSetCostOnlyAFileThatHasItsOwn(Type refusal)
    {
        Assert.Null(Record.Exception(() => FilePermissions.SetRules(Refuse, areAllInherited: true)));
        Assert.True(TemporaryFile.IsFailure(Record.Exception(() => FilePermissions.SetRules(Refuse, areAllInherited: false))));

        void Refuse() => throw (Exception)Activator.CreateInstance(refusal);
    }

    [Fact]
    public void ANewFileInheritsWhatWasChosenButNotWhereTheOldOneWasStored()
    {
        const FileAttributes Chosen = FileAttributes.ReadOnly | FileAttributes.Hidden | Pinned;
        const FileAttributes Stored = FileAttributes.Offline | Unpinned | RecallOnDataAccess;
        Assert.Equal(Chosen | FileAttributes.Archive, WindowsRename.Inherit(Chosen | Stored, FileAttributes.Archive));
    }

    [Fact]
    public void TheCreationTimeIsNeverSetUnderTheTemporaryName()
    {
        var times = new FileTimes(Creation: new DateTime(2001, 1, 1), LastWrite: new DateTime(2002, 1, 1), LastAccess: new DateTime(2003, 1, 1));
        List<string> calls = [];
        times.GiveDuring(() => calls.Add("rename"), ".tmp", "a.jpg", (path, which, time) => calls.Add($"{path} {which} {time.Year}"));
        Assert.Equal([".tmp LastAccess 2003", ".tmp LastWrite 2002", "rename", "a.jpg Creation 2001", "a.jpg LastWrite 2002"], calls);
    }

    [Theory]
    [InlineData(@"\\?\UNC\server\share\photos", @"\\server\share\photos")]
    [InlineData(@"\\?\UNC\server\share\real", @"\\server\share\real")]
    [InlineData(@"\\?\E:\mapped", @"E:\mapped")]
    [InlineData(@"\\?\D:\Photos", @"\\server\share\photos")]
    [InlineData(@"\\?\D:\Absent", @"\\server\share\photos")]
    [InlineData(@"\\?\ContainerMappedDirectories\1234", @"\\server\share\photos")]
    public void ALinkLeadsOnlyToAPathThatIsTheSameFolderOnThisMachine(string final, string expected)
    {
        Dictionary<string, FileId?> ids = new()
        {
            [@"\\server\share\photos"] = new FileId(1, 7),
            [@"\\server\share\real"] = new FileId(1, 7),
            [@"E:\mapped"] = new FileId(1, 7),
            [@"D:\Photos"] = new FileId(2, 7),
        };
        Assert.Equal(expected, Links.FirstThatIsSame(@"\\server\share\photos", [WindowsPaths.Ordinary(final)], ids.GetValueOrDefault));
    }

    [Fact]
    public void AnEncryptedFileIsReplacedOnlyByAnEncryptedOne()
    {
        const FileAttributes Plain = FileAttributes.Archive, Encrypted = Plain | FileAttributes.Encrypted;
        Assert.Equal([FileOptions.Encrypted, FileOptions.None], [FilePermissions.OptionsLike(Encrypted), FilePermissions.OptionsLike(Plain)]);
        Assert.Null(Record.Exception(() => FilePermissions.RequireEncryptionLike(Encrypted, created: Encrypted)));
        Assert.Null(Record.Exception(() => FilePermissions.RequireEncryptionLike(Plain, created: Encrypted)));
        Assert.True(TemporaryFile.IsFailure(Record.Exception(() => FilePermissions.RequireEncryptionLike(Encrypted, created: Plain))));
    }

    [Fact]
    public void TheTestsNeverTakeTheSystemsOwnProgramForATool()
    {
        using var folder = new TestFolder();
        string[] path = [folder["Windows/System32"], folder["ImageMagick"]];
        folder.Write("Windows/System32/convert.exe");
        Assert.Null(Tools.Find("convert.exe", path, folder["Windows"]));
        Assert.Equal(folder.Write("ImageMagick/convert.exe"), Tools.Find("convert.exe", path, folder["Windows"]));
    }

    [Theory]
    [InlineData(".001", FileAttributes.Archive | Pinned, true)]
    [InlineData(".001", RecallOnDataAccess, false)]
    [InlineData(".001", FileAttributes.Offline, false)]
    [InlineData(".MOV", FileAttributes.Archive, false)]
    public void AScanOpensNoVideoAndNothingThatWouldBeFetched(string extension, FileAttributes attributes, bool isOpened) =>
        Assert.Equal(isOpened, FolderScanner.IsWorthALook(extension, attributes));
}
