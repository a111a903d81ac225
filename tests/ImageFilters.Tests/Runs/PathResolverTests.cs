using ImageFilters.Cmdlets;

namespace ImageFilters.Tests.Runs;

public sealed class PathResolverTests : IDisposable
{
    private readonly TestFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a.png", "A.PNG")]
    [InlineData("caf\u00E9.png", "cafe\u0301.png")]
    [InlineData("\u00C9t\u00E9.png", "\u00E9t\u00E9.png")]
    [InlineData("Stra\u00DFe.png", "STRASSE.png")]
    [InlineData("Out/a.png", "out/a.png")]
    [InlineData("a.png", "b.png")]
    public void TwoNamesAreOnePlaceJustWhereWritingBothLeavesOneFile(string first, string second)
    {
        bool beforeEither = AreOne();
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
        folder.Write(first);
        bool afterOne = AreOne();
        folder.Write(second);

        bool isOneFile = Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).Length == 1;
        Assert.Equal([isOneFile, isOneFile, isOneFile], [beforeEither, afterOne, AreOne()]);

        bool AreOne()
        {
            var paths = new PathResolver(mayWrite: true);
            return paths.File(folder[first]) == paths.File(folder[second]);
        }
    }

    [Fact]
    public void APlaceOutlastsItsFile()
    {
        var paths = new PathResolver();
        CanonicalPath before = paths.File(folder["new/a.png"]);
        folder.Write("new/a.png");
        File.Move(folder.Write("b.png"), folder["new/a.png"], overwrite: true);
        Assert.Same(before, paths.Entry(folder["new/a.png"]));
    }

    [Fact]
    public void AFolderIsKnownByItsId()
    {
        folder.Write("first/a.png");
        folder.Write("second/a.png");
        FileId? id = FileId.Of(folder["first"]);
        Directory.Move(folder["first"], folder["moved"]);
        Assert.NotNull(id);
        Assert.Equal(id, FileId.Of(folder["moved"]));
        Assert.NotEqual(id, FileId.Of(folder["second"]));
        Assert.Null(FileId.Of(folder["first"]));
    }

    [Fact]
    public void AFolderIsNotTakenForOneThatWasDeleted()
    {
        var paths = new PathResolver();
        CanonicalPath gone = paths.File(folder.Write("first/a.png"));
        Directory.Delete(folder["first"], recursive: true);
        Assert.NotSame(gone, paths.File(folder.Write("second/a.png")));
    }

    [LinkFact]
    public void LinksLeadToTheirTargets()
    {
        var paths = new PathResolver();
        CanonicalPath file = paths.File(folder.Write("photos/sub/a.png"));
        Directory.CreateSymbolicLink(folder["way"], "photos/sub");
        File.CreateSymbolicLink(folder["link.png"], "way/a.png");
        File.CreateSymbolicLink(folder["loop.png"], "loop.png");

        Assert.Same(file, paths.File(folder["link.png"]));
        Assert.NotSame(file, paths.Entry(folder["link.png"]));
        Assert.Same(paths.File(folder["photos/sub/new/b.png"]), paths.File(folder["way/new/b.png"]));
        Assert.Equal("sub/a.png", paths.Below(folder["photos"], folder["way/a.png"]));
        Assert.Equal("way/a.png", paths.Below(folder.Root, folder["way/a.png"]));
        Assert.Null(paths.Below(folder["photos"], folder["photos2/a.png"]));
        Assert.Same(paths.Entry(folder["loop.png"]), paths.File(folder["loop.png"]));
    }
}
