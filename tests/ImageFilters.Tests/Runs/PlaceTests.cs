using ImageFilters.Cmdlets;

namespace ImageFilters.Tests.Runs;

public sealed class PlaceTests : IDisposable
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
            var places = new PlaceMap(mayWrite: true);
            return places.File(folder[first]) == places.File(folder[second]);
        }
    }

    [Fact]
    public void APlaceOutlastsItsFile()
    {
        var places = new PlaceMap();
        FilePlace before = places.File(folder["new/a.png"]);
        folder.Write("new/a.png");
        File.Move(folder.Write("b.png"), folder["new/a.png"], overwrite: true);
        Assert.Same(before, places.Entry(folder["new/a.png"]));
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
        var places = new PlaceMap();
        FilePlace gone = places.File(folder.Write("first/a.png"));
        Directory.Delete(folder["first"], recursive: true);
        Assert.NotSame(gone, places.File(folder.Write("second/a.png")));
    }

    [LinkFact]
    public void LinksLeadToTheirTargets()
    {
        var places = new PlaceMap();
        FilePlace file = places.File(folder.Write("photos/sub/a.png"));
        Directory.CreateSymbolicLink(folder["way"], "photos/sub");
        File.CreateSymbolicLink(folder["link.png"], "way/a.png");
        File.CreateSymbolicLink(folder["loop.png"], "loop.png");

        Assert.Same(file, places.File(folder["link.png"]));
        Assert.NotSame(file, places.Entry(folder["link.png"]));
        Assert.Same(places.File(folder["photos/sub/new/b.png"]), places.File(folder["way/new/b.png"]));
        Assert.Equal("sub/a.png", places.Below(folder["photos"], folder["way/a.png"]));
        Assert.Equal("way/a.png", places.Below(folder.Root, folder["way/a.png"]));
        Assert.Null(places.Below(folder["photos"], folder["photos2/a.png"]));
        Assert.Same(places.Entry(folder["loop.png"]), places.File(folder["loop.png"]));
    }
}
