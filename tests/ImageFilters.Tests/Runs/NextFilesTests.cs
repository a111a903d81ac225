using ImageFilters.Cmdlets;

namespace ImageFilters.Tests.Runs;

public sealed class NextFilesTests : IDisposable
{
    private readonly TestFolder folder = new();
    private readonly NextFiles next = new();
    private readonly Run run = new();

    public NextFilesTests() => Array.ForEach(["a.jpg", "B.jpg", "c.jpg", "c.png", "d.JPG", "e.jpg", "f.jpg", "g.pdf"], name => folder.Write(name));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void FilesThatComeInOrderAreFollowedByTheNextOfTheirType()
    {
        Assert.Empty(After("a.jpg"));
        Assert.Equal(["c.jpg", "d.JPG"], After("B.jpg"));
        Assert.Equal(["d.JPG", "e.jpg", "f.jpg"], After("c.jpg"));
        Assert.Equal(["e.jpg", "f.jpg"], After("d.JPG"));
    }

    [Theory]
    [InlineData("a.jpg", "c.jpg")]
    [InlineData("c.jpg", "B.jpg")]
    [InlineData("a.jpg", "absent.jpg")]
    public void NothingIsGuessedOfFilesThatArePicked(string first, string second)
    {
        After(first);
        Assert.Empty(After(second));
    }

    private string[] After(string name) => [.. next.After(new FileOrigin(folder[name], run)).Select(guess => Path.GetFileName(guess.File))];
}
