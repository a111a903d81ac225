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

    [Theory]
    [InlineData(".001", FileAttributes.Archive | Pinned, true)]
    [InlineData(".001", RecallOnDataAccess, false)]
    [InlineData(".001", FileAttributes.Offline, false)]
    [InlineData(".MOV", FileAttributes.Archive, false)]
    public void AScanOpensNoVideoAndNothingThatWouldBeFetched(string extension, FileAttributes attributes, bool isOpened) =>
        Assert.Equal(isOpened, FolderScanner.IsWorthALook(extension, attributes));
}
