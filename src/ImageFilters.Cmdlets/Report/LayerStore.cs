using System.Buffers.Text;
using System.Drawing;
using System.Text;
using System.Text.Json.Serialization;
using static System.FormattableString;

namespace ImageFilters.Cmdlets;

/// <summary>A layer whose markup waits in the scratch file. As JSON it is the Layer of Page/data.js.</summary>
internal sealed record StoredLayer(int Id, bool IsBefore, int X, int Y, int Width, int Height)
{
    /// <summary>More than a layer takes in the page's index.</summary>
    private const int IndexBytes = 128;

    [JsonIgnore]
    public (long Offset, long Length) Markup { get; init; }

    /// <summary>What it adds to the size of the page.</summary>
    [JsonIgnore]
    public long Cost => Markup.Length + IndexBytes;
}

/// <summary>The levels of detail that the page may choose from. One that had no chance of a place is null.</summary>
internal sealed record StoredPicture(StoredLayer Thumbnail, StoredLayer[]? Reduced, StoredLayer[]? Full);

/// <summary>Keeps layers on the disk until the run has ended, when it is known which of them go into the page.</summary>
internal sealed class LayerStore(string page) : IDisposable
{
    private const int PieceBytes = 1 << 20;

    private readonly TemporaryFile scratch = new(page);
    private int count;

    /// <summary>Creates the scratch file, which shows that the folder can be written.</summary>
    public void Open() => scratch.Content.Flush();

    /// <summary>A layer that stands in the page.</summary>
    public StoredLayer Add(Layer layer) => Add(layer, layer.Preview.DataUrlStart, layer.Preview.Bytes);

    /// <summary>A layer in a file, whose address is percent-encoded.</summary>
    public StoredLayer Add(Layer layer, string address) => Add(layer, address, []);

    public void CopyTo(Stream target, IEnumerable<StoredLayer> layers)
    {
        byte[] piece = new byte[PieceBytes];
        foreach ((long offset, long length) in layers.Select(layer => layer.Markup))
        {
            scratch.Content.Position = offset;
            for (long left = length; left > 0; left -= PieceBytes)
            {
                Span<byte> read = piece.AsSpan(0, (int)Math.Min(left, PieceBytes));
                scratch.Content.ReadExactly(read);
                target.Write(read);
            }
        }
    }

    public void Dispose() => scratch.Dispose();

    private StoredLayer Add(Layer layer, string url, byte[] data)
    {
        (Stream file, int id, Rectangle area) = (scratch.Content, ++count, layer.Area);
        long offset = file.Seek(0, SeekOrigin.End);
        byte[] base64 = new byte[Base64.GetMaxEncodedToUtf8Length(data.Length)];
        Base64.EncodeToUtf8(data, base64, out _, out _);
        file.Write(Encoding.ASCII.GetBytes(Invariant($"<data id=\"picture-{id}\" value=\"{url}")));
        file.Write(base64);
        file.Write("\"></data>\n"u8);
        return new StoredLayer(id, layer.IsBefore, area.X, area.Y, area.Width, area.Height) { Markup = (offset, file.Position - offset) };
    }
}
