using System.Text.RegularExpressions;
using ImageFilters.Codecs;
using static ImageFilters.Tests.PdfFiles;

namespace ImageFilters.Tests.Pdf;

/// <summary>
/// A PDF is mostly text, so besides its bytes its words are changed: numbers to extremes, references to other objects, names to others.
/// </summary>
public partial class PdfMutationTests
{
    private const long MemoryCap = 128 << 20;

    /// <summary>Only a hang reaches it.</summary>
    private static readonly TimeSpan TimeCap = TimeSpan.FromSeconds(20);

    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("IMAGEFILTERS_MUTATIONS"), out int rounds)
        ? rounds
        : 100;

    private static readonly string[] Oddities =
        ["0", "-1", "1", "2", "3", "4", "5", "6", "9", "0.0001", "65536", "2147483647", "99999999999999999999", "null", "[", "<<", "(",
            "[]", "3 0 R"];

    [Theory]
    [MemberData(nameof(PdfSeeds.Names), MemberType = typeof(PdfSeeds))]
    public async Task AMutatedPdfEndsInAnErrorOrInAFileThatCanBeReadAgain(string name)
    {
        var random = new Random(PdfSeeds.All[name].Length);
        for (int round = 0; round < Rounds; round++)
        {
            byte[] file = Mutate(PdfSeeds.All[name], random);
            Task<long> run = Task.Run(() => ReadAndWrite(file, crops: round % 2 == 0));
            Assert.True(await Task.WhenAny(run, Task.Delay(TimeCap)) == run, $"Round {round} hangs.");
            Assert.True(
                run.Exception is null, $"Round {round}: {run.Exception?.InnerException}\n{Regex.Replace(Text(file), "[^ -~]", "?")}");
            Assert.True(await run < MemoryCap, $"Round {round} allocated {await run >> 20} MB.");
        }
    }

    /// <summary>The parts of a document beside its pictures are read only when it is split, combined, stripped or drawn.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AMutatedDocumentEndsInAnErrorOrInAFileThatCanBeOpenedAgain(bool combines)
    {
        var random = new Random(combines ? 1 : 2);
        int written = 0;
        for (int round = 0; round < 4 * Rounds; round++)
        {
            byte[] file = Mutate(PdfSeeds.Document, random), result = null;
            Exception error = Record.Exception(() => result = SplitAndWrite(file, combines, strips: round % 3 == 0));
            Assert.True(error is null or ImageException, $"Round {round}: {error}\n{Regex.Replace(Text(file), "[^ -~]", "?")}");
            error = result is null ? null : Record.Exception(() => written += Open(result).PageCount > 0 ? 1 : 0);
            Assert.True(error is null, $"Round {round}, read again: {error?.Message}\n{Regex.Replace(Text(file), "[^ -~]", "?")}");
        }

        Assert.InRange(written, 2 * Rounds, 4 * Rounds - 1);
    }

    [Theory]
    [InlineData("pdf/codings.pdf")]
    [InlineData("pdf/mixed.pdf")]
    public void ACutPdfNeverPassesForAShorterOne(string name)
    {
        byte[] file = Pictures.Bytes(name);
        byte[] Pixels(byte[] bytes) => [.. Pictures.Read(bytes).Pages.SelectMany(page => page.Samples)];
        byte[] whole = Pixels(file);
        for (int length = file.Length - 1; length > 0; length -= 1 + (file.Length - length) / 4)
        {
            byte[] cut = null;
            Exception error = Record.Exception(() => cut = Pixels(file[..length]));
            Assert.True(error is ImageException || whole.AsSpan().SequenceEqual(cut), $"Cut to {length} of {file.Length} bytes: {error}");
        }
    }

    private static long ReadAndWrite(byte[] file, bool crops)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        byte[] written = null;
        try
        {
            Pictures.InfoOf(file);
            IReadOnlyList<RasterImage> pages = Pictures.Read(file, maxMegapixels: 16).Pages;
            written = Write(pages.Select(page => crops ? page.Crop(0, 0, (page.Width + 1) / 2, page.Height) : page));
        }
        catch (ImageException error)
        {
            Assert.EndsWith(".", error.Message, StringComparison.Ordinal);
        }

        Assert.True(written is null || Pictures.Read(written).Pages.Count > 0);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static byte[] SplitAndWrite(byte[] file, bool combines, bool strips)
    {
        RasterImage page = Pictures.Read(file, maxMegapixels: 16).Pages[0];
        page.Origin.Document.Covered(page, default);
        RasterImage[] parts = [page.Crop(0, 0, (page.Width + 1) / 2, page.Height).AsPart(1, 2), Inverted(page).AsPart(2, 2)];
        return Write(
            combines ? [.. parts, Photo] : parts, new WriteRequest { Combines = combines, StripMetadata = strips, RemoveLocation = true });
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        string text = Text(original);
        for (int change = random.Next(1, 4); change > 0; change--)
        {
            MatchCollection words = Word().Matches(text[..(text.LastIndexOf("endobj", StringComparison.Ordinal) + 1)]);
            Match word = words[random.Next(words.Count)];
            int at = random.Next(text.Length);
            text = random.Next(3) switch
            {
                0 => text.Remove(at, 1).Insert(at, $"{(char)(text[at] ^ (1 << random.Next(8)))}"),
                1 => text.Remove(word.Index, word.Length).Insert(word.Index, words[random.Next(words.Count)].Value),
                _ => text.Remove(word.Index, word.Length).Insert(word.Index, Oddities[random.Next(Oddities.Length)]),
            };
        }

        return Bytes(text);
    }

    [GeneratedRegex(@"/[A-Za-z0-9]+|-?[0-9.]+")]
    private static partial Regex Word();
}
