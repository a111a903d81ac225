using ImageFilters.Cmdlets;

namespace ImageFilters.Tests.Runs;

public sealed class LedgerFileTests
{
    [Fact]
    public void RunsThatWriteAtOnceLoseNoLine()
    {
        using var folder = new TestFolder();

        // Two spellings of the folder give two objects, as two processes have.
        LedgerFile[] writers = [LedgerFile.In(folder.Root), LedgerFile.In(Path.Combine(folder.Root, "."))];
        Parallel.For(0, 2, writer => Enumerable.Range(0, 40).ToList().ForEach(file => writers[writer].Append([Record($"{writer}-{file}.png")])));
        Assert.Equal(80, LedgerFile.In(folder.Root).Records.Length);
    }

    [Fact]
    public void ATornLineCostsOnlyItself()
    {
        using var folder = new TestFolder();
        LedgerFile.In(folder.Root).Append([Record("a.png"), Record("b.png")]);
        File.WriteAllText(folder[LedgerFile.Name], File.ReadAllText(folder[LedgerFile.Name])[..^9]);
        LedgerFile.In(folder.Root).Append([Record("c.png")]);
        Assert.Equal(["a.png", "c.png"], LedgerFile.In(folder.Root).Records.Select(record => record.Target));
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("{\"version\":2,\"target\":\"later.png\"}", 1502)]
    public void SupersededLinesGoUnlessALaterReleaseHasWritten(string start, int linesLeft)
    {
        using var folder = new TestFolder();
        File.WriteAllText(folder[LedgerFile.Name], start);
        var ledger = LedgerFile.In(folder.Root);
        Assert.Empty(ledger.Records);
        ledger.Append([.. Enumerable.Range(0, 1501).Select(length => Record("a.png", length))]);
        Assert.Equal(linesLeft, File.ReadLines(folder[LedgerFile.Name]).Count(line => line.Length > 0));
        Assert.Equal(1500, Assert.Single(LedgerFile.In(Path.Combine(folder.Root, ".")).Records).Sources[0].Stamp.Length);
    }

    [Fact]
    public void APipelineThatCannotBeSeenSkipsOnlyWhatIsMarked()
    {
        using var folder = new TestFolder();
        (string source, _) = (folder.Write("in/a.png"), folder.Write("out/a.png"));
        var options = new ReadingOptions { ResumeFolder = folder["out"] };
        Skip Check(Downstream downstream) => new Intake(downstream, options, default).SkipFor(new FileOrigin(source, new Run()));

        // An object without PowerShell's pipes stands for a later PowerShell.
        var hidden = Downstream.Of(command: new object(), runtime: new object(), following: 1);
        Assert.True(hidden.IsHidden);
        Assert.Null(Check(hidden));
        Assert.NotNull(Check(Downstream.Of(command: new object(), runtime: new object(), following: 0)));
    }

    private static LedgerRecord Record(string name, long length = 1) =>
        new(LedgerRecord.CurrentVersion, name, [new SourceState("tree", name, new FileStamp(length, 2, 3))], [new ResultState(name, 4)], Pages: 1);
}
