using CsCheck;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>Damaged files end in a picture or in an error for that file, within a cap on time and on memory.</summary>
public class MutationTests
{
    private const long MemoryCap = 128 << 20;

    /// <summary>Only a hang reaches it.</summary>
    private static readonly TimeSpan TimeCap = TimeSpan.FromSeconds(20);

    private static readonly byte[][] Extremes =
    [
        .. from value in (byte[])[0xFF, 0x7F, 0x30, 0] from count in Enumerable.Range(1, 4) select Enumerable.Repeat(value, count).ToArray(),
        [1], [0x80, 0, 0, 0], [0, 0, 0, 0x80], [0x7F, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F],
    ];

    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("IMAGEFILTERS_MUTATIONS"), out int rounds) ? rounds : 240;

    [Theory]
    [MemberData(nameof(SeedFiles.Names), MemberType = typeof(SeedFiles))]
    public async Task AMutatedFileEndsCleanly(string name)
    {
        var random = new PCG(1, (ulong)SeedFiles.All[name].Length);
        for (int round = 0; round < Rounds; round++)
        {
            byte[] file = Mutate(SeedFiles.All[name], round % 3, random);
            Task<long> run = Task.Run(() => ReadAndWrite(file, name.StartsWith("animated", StringComparison.Ordinal) ? 2 : null, round));
            Assert.True(await Task.WhenAny(run, Task.Delay(TimeCap)) == run, $"Round {round} hangs.");
            Assert.True(run.Exception is null, $"Round {round}: {run.Exception?.InnerException}");
            Assert.True(await run < MemoryCap, $"Round {round} allocated {await run >> 20} MB.");
        }
    }

    /// <summary>Their containers alone. The native decoders are tried in a process of their own, by the Pester tests.</summary>
    [Fact]
    public void TheMutatedHeadersOfPhonesFormatsEndCleanly() => Assert.All(
        Directory.GetFiles(Pictures.PathOf("phones")).Select(File.ReadAllBytes).Append(HeifFiles.Grid(Pictures.Bytes("phones/deep.heic"), 96, 64, HeifFiles.Turn(1))),
        seed =>
        {
            var random = new PCG(1, (ulong)seed.Length);
            for (int round = 0; round < 4 * Rounds; round++)
            {
                byte[] file = Mutate(seed, round % 3, random);
                long before = GC.GetAllocatedBytesForCurrentThread();
                EndsCleanly(() => Pictures.InfoOf(file));
                EndsCleanly(() => ImageReader.OpenPages(new MemoryStream(file), new ImageOrigin("test"), null, default));
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MemoryCap);
            }
        });

    /// <summary>Wherever a file is cut, it gives an error or all of its pixels: never a picture with a part made up.</summary>
    [Theory]
    [MemberData(nameof(SeedFiles.Names), MemberType = typeof(SeedFiles))]
    public void ACutFileIsNeverHalfAPicture(string name)
    {
        byte[] file = SeedFiles.All[name];
        int? frame = name.StartsWith("animated", StringComparison.Ordinal) ? 2 : null;
        byte[] Pixels(byte[] bytes) => [.. Pictures.Read(bytes, frame).Pages.SelectMany(page => page.Samples)];
        byte[] whole = Pixels([.. file]);
        for (int length = file.Length - 1; length > 0; length -= 1 + (file.Length - length) / 40)
        {
            byte[] cut = null;
            Exception error = Record.Exception(() => cut = Pixels(file[..length]));
            Assert.True(error is ImageException || whole.AsSpan().SequenceEqual(cut), $"Cut to {length} of {file.Length} bytes: {error}");
        }
    }

    private static long ReadAndWrite(byte[] file, int? frame, int round)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        EndsCleanly(() => Pictures.InfoOf(file));
        EndsCleanly(() =>
        {
            // A crop reaches the code for geometry; a whole JPEG keeps its data and all that follows it.
            RasterImage image = Pictures.Read(file, frame).Pages[0];
            string extension = ((string[])[".jpg", ".png", ".tif", ".webp", ".bmp"])[round % 5];
            bool isWhole = image.Coded is not null && extension == "." + (file[0] == 0xFF ? "jpg" : "webp") && round % 2 == 0;
            var request = new WriteRequest { MarksResult = true, RemoveLocation = round % 7 == 0 };
            byte[] written = Pictures.Encode(isWhole ? image : image.Crop(0, 0, 1, 1), extension, request);
            Assert.Null(Record.Exception(() => Pictures.Decode(written)));
            Assert.True(Pictures.IsMarked(written));
        });
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static void EndsCleanly(Action work)
    {
        try
        {
            work();
        }
        catch (ImageException error)
        {
            Assert.EndsWith(".", error.Message, StringComparison.Ordinal);
        }
    }

    private static byte[] Mutate(byte[] original, int kind, PCG random)
    {
        byte[] file = [.. original];

        // Headers and directories lie at the ends.
        int Place() => random.Next(3) switch
        {
            0 => (int)random.Next((uint)file.Length),
            1 => (int)random.Next((uint)Math.Min(file.Length, 4 << (int)random.Next(9))),
            _ => file.Length - 1 - (int)random.Next((uint)Math.Min(file.Length, 400)),
        };

        if (kind == 0)
        {
            return file[..Place()];
        }

        for (uint change = random.Next(4) + 1; change > 0; change--)
        {
            // A flipped bit, or a field of up to four bytes that is set to an extreme.
            int at = Place();
            byte[] bytes = kind == 1 ? [(byte)(file[at] ^ (1 << (int)random.Next(8)))] : Extremes[random.Next((uint)Extremes.Length)];
            bytes.AsSpan(0, Math.Min(bytes.Length, file.Length - at)).CopyTo(file.AsSpan(at));
        }

        // With right checksums the damage reaches the code behind them.
        return file is [0x89, _, _, _, _, _, _, _, ..] && random.Next(4) > 0
            ? [.. file[..8], .. PngChunk.ReadAll(new FileBytes(file)).SelectMany(chunk => PngChunk.Build(chunk.Type, chunk.Data))]
            : file;
    }
}
