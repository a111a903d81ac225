using System.Globalization;
using CsCheck;
using ImageFilters.Cmdlets;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Runs;

/// <summary>Random batches on the volume of the temporary files. What is one file there is found by trying, never by the code under test.</summary>
public sealed class RunPropertyTests
{
    private const int CasesEach = 40;

    private static readonly string[] Folders = ["", "", "", "sub/", "Sub/", "sub/deep/"];
    private static readonly string[] Stems = ["a", "A", "a_x", "a-x", "b", "b-1", "caf\u00E9", "cafe\u0301", "CAF\u00C9"];
    private static readonly string[] Extensions = [".png", ".PNG", ".bmp", ".BMP", ".tif", ".tiff", ".jxl"];

    [Theory]
    [InlineData(1, "photos", Shape.Straight)]
    [InlineData(2, "photos", Shape.Straight)]
    [InlineData(3, "PHOTOS", Shape.Straight)]
    [InlineData(4, "photos/out", Shape.Straight)]
    [InlineData(5, "Photos/Out", Shape.Straight)]
    [InlineData(6, "elsewhere", Shape.Straight)]
    [InlineData(7, "photos", Shape.ReaderInLoop)]
    [InlineData(8, "photos/out", Shape.ReaderInLoop)]
    [InlineData(9, "elsewhere", Shape.ReaderInLoop)]
    [InlineData(10, "photos", Shape.ExportInLoop)]
    [InlineData(11, "photos/out", Shape.ExportInLoop)]
    [InlineData(12, "Photos/Out", Shape.ExportInLoop)]
    public void NoSourceIsLostAndEachResultIsMadeOnce(int seed, string destination, Shape shape)
    {
        var random = new PCG(1, (ulong)seed * 0x9E3779B97F4A7C15);
        int certain = 0;
        for (int index = 0; index < CasesEach; index++)
        {
            using var folder = new TestFolder();
            List<Picture> sources = Plant(folder, random);
            Batch batch = Draw(folder, destination, shape, random);
            List<Picture> undisputed = Undisputed(folder, sources, batch);
            int stops = (int)random.Next(3);
            try
            {
                for (int turn = 0; turn <= stops; turn++)
                {
                    int stopAfter = turn < stops ? (int)random.Next((uint)sources.Count + 1) : int.MaxValue;
                    batch.Go(resumes: turn > 0 && CanResume(batch), stopAfter, aborts: random.Next(2) == 0);
                    AssertNothingLost(folder, sources);
                }

                AssertMadeOnce(folder, sources, undisputed, batch);
                certain += undisputed.Count;
            }
            catch (Xunit.Sdk.XunitException failure)
            {
                string found = string.Join('\n', Survey(folder));
                throw new Xunit.Sdk.XunitException($"Case {index}, {stops} stops, {batch}\n{string.Join('\n', sources)}\nbecame\n{found}", failure);
            }
        }

        Assert.True(certain > CasesEach, $"Only {certain} results were certain to be made.");
    }

    private static Batch Draw(TestFolder folder, string destination, Shape shape, PCG random)
    {
        Feed feed = random.Pick(Gen.Enum<Feed>());
        ImageFormat format = ImageFormat.ForExtension(One(random, "", "", ".png", ".bmp", ".tif"));
        var namer = new TargetNamer(folder[destination], format, One(random, "", "", "_x", "-x"), feed == Feed.Tree ? null : folder["photos"]);
        WhenTargetExists whenExists = random.Next(4) > 0 ? WhenTargetExists.Replace : random.Pick(Gen.Enum<WhenTargetExists>());
        if (shape == Shape.ExportInLoop && destination == "photos")
        {
            // An export of one picture cannot know which of the files beside it are sources, so such a loop is run in place.
            namer = namer with { Format = null, Suffix = "" };
        }

        return new Batch(folder["photos"], namer, feed, whenExists, shape);
    }

    /// <summary>A reader with no export after it does not know the names of the results, so such a loop is simply run again.</summary>
    private static bool CanResume(Batch batch) => batch.Shape != Shape.ExportInLoop || batch.Namer.Destination == batch.Source;

    private static void AssertNothingLost(TestFolder folder, List<Picture> sources)
    {
        Assert.Empty(Directory.GetFiles(folder.Root, "*.tmp", SearchOption.AllDirectories));
        Assert.All(sources, source => Assert.Contains(Load(source.Path), now => now.Number == source.Number));
        Assert.All(Survey(folder), picture => Assert.InRange(picture.TimesFiltered, 0, 1));
    }

    private static void AssertMadeOnce(TestFolder folder, List<Picture> sources, List<Picture> undisputed, Batch batch)
    {
        List<Picture> results = Survey(folder).FindAll(picture => picture.TimesFiltered == 1);
        Assert.Distinct(results.Select(result => result.Number));
        Assert.All(undisputed, source => Assert.Contains(Load(TargetOf(source, sources, batch)), now => (now.Number, now.TimesFiltered) == (source.Number, 1)));
        CommandFault[] refusals = [CommandFault.TargetCollision, CommandFault.TargetExists, CommandFault.SourceChanged];
        Assert.All(batch.Failures, failure => Assert.Contains(Assert.IsType<CommandException>(failure.Error).Fault, refusals));

        // One more resumed run finds nothing of them left to do.
        batch.Writes.Clear();
        batch.Go(resumes: CanResume(batch));
        AssertNothingLost(folder, sources);
        if (CanResume(batch))
        {
            Assert.Empty(batch.Writes.SelectMany(Load).Select(picture => picture.Number).Intersect(undisputed.Select(source => source.Number)));
        }
    }

    private static List<Picture> Plant(TestFolder folder, PCG random)
    {
        for (int count = 2 + (int)random.Next(7), number = 1; count > 0; count--)
        {
            string name = $"photos/{One(random, Folders)}{One(random, Stems)}{One(random, Extensions)}";
            var format = ImageFormat.ForExtension(Path.GetExtension(name));
            int pages = format.Can(FormatAbilities.Pages) ? 1 + (int)random.Next(2) : 1;
            RasterImage[] images = [.. Enumerable.Range(0, pages).Select(_ => RasterImage.FromSamples(1, 1, 3, [(byte)number++, 0, 200]))];
            folder.Write(name, ImageWriter.Encode(format, images, new WriteRequest()).ToArray());

            // A resumed run compares dates, so they must not depend on how fast the files are written.
            File.SetLastWriteTimeUtc(folder[name], new DateTime(2001, 2, 3, 0, 0, 0, DateTimeKind.Utc).AddDays(number * 7 % 5));
        }

        return Survey(folder);
    }

    /// <summary>The pictures whose file shares no name, on this volume, with another or its targets, nor does any of its own targets.</summary>
    private static List<Picture> Undisputed(TestFolder folder, List<Picture> sources, Batch batch)
    {
        using var trial = new TestFolder();
        ILookup<string, string> names = sources
            .SelectMany(source => new[] { source.Path, WholeTargetOf(source, batch), TargetOf(source, sources, batch) }.Select(name => (source.Path, name)))
            .ToLookup(pair => pair.Path, pair => trial[Path.GetRelativePath(folder.Root, pair.name)]);
        foreach (IGrouping<string, string> owner in names)
        {
            foreach (string name in owner)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(name));
                File.AppendAllLines(name, [owner.Key]);
            }
        }

        bool mayReplace = batch.WhenExists == WhenTargetExists.Replace;
        return sources.FindAll(source =>
            names[source.Path].All(name => File.ReadLines(name).Distinct().Count() == 1) && (mayReplace || !File.Exists(TargetOf(source, sources, batch))));
    }

    private static string WholeTargetOf(Picture source, Batch batch)
    {
        string extension = Path.GetExtension(source.Path);
        bool keepsExtension = batch.Namer.Format is null || batch.Namer.Format == ImageFormat.ForExtension(extension);
        string stem = Path.ChangeExtension(Path.GetRelativePath(batch.Source, source.Path), null);
        return Path.Combine(batch.Namer.Destination, stem + batch.Namer.Suffix + (keepsExtension ? extension : batch.Namer.Format.Extensions[0]));
    }

    private static string TargetOf(Picture source, List<Picture> sources, Batch batch)
    {
        string whole = WholeTargetOf(source, batch);
        bool isSplit = sources.Count(other => other.Path == source.Path) > 1 && !whole.Contains(".tif", StringComparison.Ordinal);
        return isSplit ? string.Create(CultureInfo.InvariantCulture, $"{Path.ChangeExtension(whole, null)}-{source.Page}{Path.GetExtension(whole)}") : whole;
    }

    private static List<Picture> Survey(TestFolder folder) =>
        [.. Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).Where(path => Path.GetFileName(path) != LedgerFile.Name).Order(StringComparer.Ordinal).SelectMany(Load)];

    private static IEnumerable<Picture> Load(string path) => File.Exists(path)
        ? Pictures.Read(File.ReadAllBytes(path)).Pages.Select(page => new Picture(path, page.Page, page.Samples[0], page.Samples[1] / Batch.Step))
        : [];

    private static string One(PCG random, params string[] choices) => choices[random.Next((uint)choices.Length)];

    private sealed record Picture(string Path, int Page, int Number, int TimesFiltered);
}
