using System.Text;
using CsCheck;
using ImageFilters.Codecs;

namespace ImageFilters.Tests;

/// <summary>Valid but unusual JPEGs: cjpeg makes the data, and the container is then rearranged in ways that libjpeg reads.</summary>
internal static class OddJpegs
{
    private static readonly string[] Samplings =
        ["1x1", "2x2", "2x1", "1x2", "4x1", "1x4", "4x2", "3x1", "3x2", "2x2,2x1,1x2", "1x1,2x2,1x1", "2x2,2x2,1x1", "2x1,2x1,2x1", "4x1,2x1,1x1"];

    private static readonly string[] ColourScripts =
    [
        "0;1;2;", "2;0 1;", "0;1 2;",
        "0 1 2:0-0,0,0;0:1-63,0,0;1:1-63,0,0;2:1-63,0,0;",
        "2:0-0,0,2;0 1:0-0,0,1;2:0-0,2,1;1:1-63,0,0;0:6-63,0,2;0:1-5,0,2;0:1-63,2,1;2:1-63,0,0;0:1-63,1,0;0 1 2:0-0,1,0;",
    ];

    private static readonly string[] GreyScripts = ["0:0-0,0,3;0:0-0,3,2;0:33-63,0,1;0:1-32,0,1;0:0-0,2,1;0:1-63,1,0;0:0-0,1,0;"];

    private static readonly Func<List<Part>, PCG, List<Part>>[] Changes =
        [FillBytes, SpareBytes, JoinTables, TablesAfterFrame, DropHuffmanTables, Renumber, Comments, RestartAtEnd, ZeroBand, DropColourMarkers, ReuseSlots];

    public static byte[] Cjpeg(RasterImage image, string options, string script = null) => Tools.InFolder(folder =>
    {
        string path = Path.Combine(folder, "scans");
        File.WriteAllText(path, script);
        byte[] map = [.. Encoding.Latin1.GetBytes($"P{(image.Channels == 1 ? 5 : 6)} {image.Width} {image.Height} 255\n"), .. image.Samples];
        return Tools.Run("cjpeg", [.. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. script is null ? [] : (string[])["-scans", path]], map);
    });

    /// <summary>A random file, and the words that describe it.</summary>
    public static (byte[] File, string Recipe) Make(RasterImage photo, PCG random)
    {
        T OneOf<T>(params T[] choices) => choices[random.Next((uint)choices.Length)];
        string colours = OneOf("", "", "", "-grayscale", "-rgb"), sampling = OneOf(Samplings);
        string options = string.Join(' ',
            colours,
            $"-sample {(colours == "-grayscale" ? sampling[..3] : sampling)}",
            $"-quality {OneOf("5", "50", "90", "100", "95,40")}",
            OneOf("", "", "-restart 1", "-restart 1B", "-restart 3B", "-restart 1000B"),
            OneOf("", "", "-optimize", "-progressive"));
        string script = random.Next(3) == 0 ? OneOf(colours == "-grayscale" ? GreyScripts : ColourScripts) : null;
        List<Part> parts = Parse(Cjpeg(photo.Crop(0, 0, OneOf(7, 8, 17, 33, 64, 95), OneOf(1, 9, 16, 47, 64)), options, script));
        Func<List<Part>, PCG, List<Part>>[] changes = [.. Changes.Where(_ => random.Next(4) == 0)];
        byte[] file = Join(changes.Aggregate(parts, (before, change) => change(before, random)));
        return (file, $"{options} {script} {string.Join(' ', changes.Select(change => change.Method.Name))}");
    }

    public static List<Part> Parse(byte[] file) =>
        new JpegSegments(file).All.ConvertAll(segment => new Part(segment.Marker, segment.Payload.ToArray(), segment.ScanData.ToArray()));

    public static byte[] Join(List<Part> parts) =>
        [0xFF, 0xD8, .. parts.SelectMany(part => (byte[])[.. JpegSegment.Build(part.Marker, part.Payload), .. part.After]), 0xFF, 0xD9];

    public static List<Part> SpareBytes(List<Part> parts, PCG random) =>
        BeforeMarkers(parts, () => [.. Enumerable.Range(0, (int)random.Next(20)).Select(_ => (byte)random.Next(255))]);

    private static List<Part> FillBytes(List<Part> parts, PCG random) => BeforeMarkers(parts, () => [.. Enumerable.Repeat((byte)0xFF, (int)random.Next(12))]);

    /// <summary>Puts bytes at the end of each stretch of data, ahead of any fill bytes.</summary>
    private static List<Part> BeforeMarkers(List<Part> parts, Func<byte[]> extra) => parts.ConvertAll(part =>
    {
        List<byte> data = [];
        byte[] after = [.. part.After, 0xFF, 0xD0];
        for (int at = 0; at < after.Length - 1; at++)
        {
            data.AddRange(after[at] == 0xFF && after[at + 1] != 0 && (at == 0 || after[at - 1] != 0xFF) ? [.. extra(), 0xFF] : [after[at]]);
        }

        return part with { After = [.. data[..^1]] };
    });

    private static List<Part> JoinTables(List<Part> parts, PCG random) => parts.Aggregate(new List<Part>(), (joined, part) =>
        part.Marker is 0xC4 or 0xDB && joined is [.., var last] && last.Marker == part.Marker
            ? [.. joined[..^1], part with { Payload = [.. last.Payload, .. part.Payload] }]
            : [.. joined, part]);

    private static List<Part> TablesAfterFrame(List<Part> parts, PCG random)
    {
        int scan = parts.FindIndex(part => part.Marker == 0xDA);
        return [.. parts[..scan].OrderBy(part => part.Marker switch { 0xDD => 0, 0xC4 => 1, 0xDB => 3, >= 0xE0 => 4, _ => 2 }), .. parts[scan..]];
    }

    /// <summary>Only where they are the standard ones.</summary>
    private static List<Part> DropHuffmanTables(List<Part> parts, PCG random)
    {
        byte[][] standard = [.. JpegTables.StandardHuffman().Select(table => table.ToArray())];
        bool allStandard = parts.Where(part => part.Marker == 0xC4).All(part => standard.Any(table => table.SequenceEqual(part.Payload)));
        return parts.FindAll(part => part.Marker != 0xC4 || !allStandard);
    }

    /// <summary>Other numbers for the components: one for all, where a single scan lists them in order.</summary>
    private static List<Part> Renumber(List<Part> parts, PCG random)
    {
        bool isShared = parts.Count(part => part.Marker == 0xDA) == 1 && random.Next(2) == 0;
        foreach (Part part in parts.Where(part => part.Marker is 0xC0 or 0xC1 or 0xC2 or 0xDA))
        {
            (int first, int step, int count) = part.Marker == 0xDA ? (1, 2, part.Payload[0]) : (6, 3, part.Payload[5]);
            for (int at = first; at < first + step * count; at += step)
            {
                part.Payload[at] = (byte)(isShared ? 7 : 200 - part.Payload[at]);
            }
        }

        return parts;
    }

    private static List<Part> Comments(List<Part> parts, PCG random) =>
        [.. parts.SelectMany(part => (Part[])[part, new((byte)(random.Next(2) == 0 ? 0xFE : 0xE9), random.Next(2) == 0 ? [] : [0xFF, 0xD9, 0xFF, 0xDA], [])])];

    private static List<Part> RestartAtEnd(List<Part> parts, PCG random) =>
        parts.ConvertAll(part => part.Marker == 0xDA ? part with { After = [.. part.After, 0xFF, (byte)(0xD0 + random.Next(8))] } : part);

    private static List<Part> ZeroBand(List<Part> parts, PCG random) => parts.Exists(part => part.Marker == 0xC2)
        ? parts
        : parts.ConvertAll(part => part.Marker == 0xDA ? part with { Payload = [.. part.Payload[..^3], 0, 0, 0] } : part);

    private static List<Part> DropColourMarkers(List<Part> parts, PCG random) => parts.FindAll(part => part.Marker is not (0xE0 or 0xEE));

    /// <summary>Once every component has had a scan, its table's slot may be given other values.</summary>
    private static List<Part> ReuseSlots(List<Part> parts, PCG random)
    {
        int last = parts.FindLastIndex(part => part.Marker == 0xDA);
        return parts.Exists(part => part.Marker == 0xC2) ? [.. parts[..last], new(0xDB, [0, .. Enumerable.Repeat((byte)9, 64)], []), .. parts[last..]] : parts;
    }

    internal sealed record Part(byte Marker, byte[] Payload, byte[] After);
}
