using CsCheck;
using ImageFilters.Cmdlets;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Runs;

/// <summary>Nights of one job, between which sources come and change, and in which things go wrong. The files alone are believed.</summary>
public sealed class LedgerPropertyTests
{
    private const int CasesEach = 40;

    [Theory]
    [InlineData(1, Filing.Mirrored)]
    [InlineData(2, Filing.PageByPage)]
    [InlineData(3, Filing.CombinedTiff)]
    [InlineData(4, Filing.CombinedPdf)]
    [InlineData(5, Filing.InPlace)]
    public void NoPageIsMissingStaleOrDoubledWithoutAnError(int seed, Filing filing)
    {
        var random = new PCG(1, (ulong)seed * 0x9E3779B97F4A7C15);
        (int errors, int stops) = (0, 0);
        for (int index = 0; index < CasesEach; index++)
        {
            using var folder = new TestFolder();

            // Only the ledger can tell a new scan that bears an old date.
            bool losesLedger = random.Next(3) == 0;
            var inbox = new Inbox(folder, random, mayBackdate: !losesLedger);
            try
            {
                for (int nights = 2 + (int)random.Next(3); nights > 0; nights--)
                {
                    Night night = Disturbed(folder, filing, random);
                    SpendNight(night, inbox, random);
                    (errors, stops) = (errors + night.Errors.Count, stops + (night.WasStopped ? 1 : 0));
                    if (losesLedger)
                    {
                        Tear(Path.Combine(night.Results, LedgerFile.Name), random);
                    }

                    inbox.Change();
                }

                AssertRerunFinishes(new Night(folder, filing, Forces: true), inbox);
            }
            catch (Xunit.Sdk.XunitException failure)
            {
                throw new Xunit.Sdk.XunitException($"Case {index}:\n{string.Join('\n', inbox.Story)}", failure);
            }
        }

        Assert.True(errors > CasesEach / 2 && stops > CasesEach / 8, $"Only {errors} errors and {stops} stops were tried.");
    }

    private static Night Disturbed(TestFolder folder, Filing filing, PCG random) => new(folder, filing, filing == Filing.InPlace || random.Next(2) == 0)
    {
        FailsAt = random.Next(3) == 0 ? (int)random.Next(6) : -1,
        StopsAt = random.Next(3) == 0 ? (int)random.Next(6) : -1,
        Interleaves = filing is not (Filing.CombinedPdf or Filing.CombinedTiff) && random.Next(3) == 0,
        IsPiped = random.Next(3) == 0,
    };

    private static void SpendNight(Night night, Inbox inbox, PCG random)
    {
        byte[] before = File.Exists(night.CombinedFile) ? File.ReadAllBytes(night.CombinedFile) : null;
        Action mend = random.Next(5) == 0 ? inbox.Truncate() : null;
        night.Go();
        mend?.Invoke();
        inbox.Story.Add($"{(night.Forces, night.FailsAt, night.StopsAt, night.Interleaves, night.IsPiped)} {string.Join("; ", night.Errors)}");
        if (night.CombinedFile is not null && (night.WasStopped || night.Errors.Count > 0))
        {
            Assert.Equal(before, File.Exists(night.CombinedFile) ? File.ReadAllBytes(night.CombinedFile) : null);
        }
        else if (!night.WasStopped)
        {
            AssertFiled(night, inbox.Sources.Where(source => !night.Errors.Exists(error => error.StartsWith(source.Key, StringComparison.Ordinal))));
        }

        Assert.Empty(Directory.GetFiles(night.Folder.Root, "*.tmp", SearchOption.AllDirectories));
    }

    private static void AssertRerunFinishes(Night night, Inbox inbox)
    {
        ExportSummary summary = night.Go();
        Assert.Empty(night.Errors);
        AssertFiled(night, inbox.Sources);

        // Whatever else is among the results is named as having no source.
        HashSet<int> current = [.. inbox.Sources.Values.SelectMany(pages => pages)];
        IEnumerable<string> stale = Directory.Exists(night.Results) ? Directory.GetFiles(night.Results) : [];
        stale = stale.Where(file => ImageFormat.ForExtension(Path.GetExtension(file)) is not null && !Load(file).All(page => current.Contains(page.Number)));
        if (inbox.MayBackdate && current.Any(number => number % 10 != 0))
        {
            Assert.Equal(stale.Order(), summary.SourceGone);
        }

        var again = new Night(night.Folder, night.Filing, Forces: false);
        Assert.Equal((0, 0), (again.Go().Written, again.Errors.Count));
        Assert.True(again.PagesRead == 0 || current.All(number => number % 10 == 0), $"{again.PagesRead} pages were read again.");
    }

    /// <summary>Each source's printed pages are where an undisturbed run puts them, in order, and filtered once.</summary>
    private static void AssertFiled(Night night, IEnumerable<KeyValuePair<string, int[]>> sources)
    {
        if (night.CombinedFile is { } combined)
        {
            AssertHolds(combined, sources.SelectMany(source => source.Value));
            return;
        }

        foreach ((string source, int[] pages) in sources)
        {
            string target = Path.Combine(night.Results, Path.GetFileName(source));
            for (int page = 1; night.Filing == Filing.PageByPage && page <= pages.Length; page++)
            {
                AssertHolds($"{Path.ChangeExtension(target, null)}{(pages.Length > 1 ? $"-{page}" : "")}.png", [pages[page - 1]]);
            }

            AssertHolds(target, night.Filing == Filing.PageByPage ? [] : pages);
        }
    }

    private static void AssertHolds(string file, IEnumerable<int> numbers)
    {
        (int, int)[] printed = [.. numbers.Where(number => number % 10 != 0).Select(number => (number, 1))];
        if (printed.Length > 0)
        {
            Assert.Equal(printed, Load(file));
        }
    }

    private static (int Number, int TimesFiltered)[] Load(string path) =>
        File.Exists(path) ? [.. Pictures.Read(File.ReadAllBytes(path)).Pages.Select(page => ((int)page.Samples[0], (int)page.Samples[1]))] : [];

    private static void Tear(string ledger, PCG random)
    {
        if (File.Exists(ledger))
        {
            using var file = new FileStream(ledger, FileMode.Open);
            file.SetLength(random.Next(2) == 0 ? 0 : random.Next((uint)file.Length + 1));
        }
    }

    /// <summary>The sources, and the numbers of their pages. No number is given twice.</summary>
    private sealed class Inbox
    {
        private static readonly string[] Extensions = [".png", ".tif", ".pdf"];

        private readonly TestFolder folder;
        private readonly PCG random;
        private int lastNumber, lastName;

        public Inbox(TestFolder folder, PCG random, bool mayBackdate)
        {
            (this.folder, this.random, MayBackdate, lastNumber) = (folder, random, mayBackdate, (int)random.Next(10));
            for (int count = 1 + (int)random.Next(3); count > 0; count--)
            {
                Add();
            }
        }

        public bool MayBackdate { get; }

        public SortedDictionary<string, int[]> Sources { get; } = new(StringComparer.Ordinal);

        public List<string> Story { get; } = [];

        public void Change()
        {
            string source = Any();
            switch (random.Next(4))
            {
                case 0:
                    Add();
                    break;
                case 1:
                    Write(source, NewPages(source));
                    break;
                case 2:
                    Write(source, [.. Sources[source].SkipLast(1), ++lastNumber]);
                    break;
            }
        }

        /// <summary>Gives the way to undo it.</summary>
        public Action Truncate()
        {
            string source = Any();
            byte[] whole = File.ReadAllBytes(source);
            File.WriteAllBytes(source, whole[..20]);
            Story.Add($"{source} is cut short for a night");
            return () => File.WriteAllBytes(source, whole);
        }

        private string Any() => Sources.Keys.ElementAt((int)random.Next((uint)Sources.Count));

        private void Add()
        {
            string source = folder[$"in/{(char)('a' + random.Next(26))}{++lastName}{Extensions[random.Next(3)]}"];
            Write(source, NewPages(source));
        }

        private int[] NewPages(string source) =>
            [.. Enumerable.Range(0, Path.GetExtension(source) == ".png" ? 1 : 1 + (int)random.Next(4)).Select(_ => ++lastNumber)];

        private void Write(string source, int[] pages)
        {
            RasterImage[] images = [.. pages.Select(number => RasterImage.FromSamples(1, 1, 3, [(byte)number, 0, 200]))];
            DateTime? before = File.Exists(source) ? File.GetLastWriteTimeUtc(source) : null;
            folder.Write(source, ImageWriter.Encode(ImageFormat.ForExtension(Path.GetExtension(source)), images, new WriteRequest()).ToArray());

            // The system's clock for files ticks only every few milliseconds.
            bool isBackdated = MayBackdate && random.Next(2) == 0;
            File.SetLastWriteTimeUtc(source, isBackdated ? (before ?? DateTime.UtcNow).AddDays(-1) : DateTime.UtcNow.AddMilliseconds(25));
            Sources[source] = pages;
            Story.Add($"{source} = {string.Join(' ', pages)}{(isBackdated ? ", backdated" : "")}");
        }
    }
}
