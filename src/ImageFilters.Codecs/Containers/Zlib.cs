using System.IO.Compression;

namespace ImageFilters.Codecs;

internal static class Zlib
{
    public static byte[] Compress(ReadOnlySpan<byte> data)
    {
        using var deflated = new MemoryStream();
        using (var sink = new ZLibStream(deflated, CompressionLevel.Optimal))
        {
            sink.Write(data);
        }

        return deflated.ToArray();
    }
}
