using System.Text;

namespace ImageFilters.Codecs;

/// <summary>A PDF's numbered objects, parsed as they are asked for, from any thread. It keeps no picture's data.</summary>
internal sealed class PdfObjects
{
    /// <summary>Viewers look this far for the header, and for the closing mark.</summary>
    private const int SearchedBytes = 1024;

    private const string Header = "%PDF-";

    private const int MostIndirections = 16;

    private readonly PdfBytes bytes;
    private readonly bool hasEnd;
    private readonly Dictionary<PdfReference, IToken> parsed = [];
    private readonly Dictionary<int, Dictionary<int, IToken>> containers = [];
    private CrossReferences table;
    private CrossReferences? searched;
    private long inflationLeft;
    private int depth;

    public PdfObjects(PdfBytes bytes, CancellationToken cancellation)
    {
        (this.bytes, inflationLeft) = (bytes, PdfLimits.Inflation(bytes.Length));
        long headerAt = bytes.Find(Header, 0, SearchedBytes) ?? 0;
        string stated = Encoding.Latin1.GetString(bytes.Read(headerAt + Header.Length, 3));
        Version = stated is ['1' or '2', '.', >= '0' and <= '9'] ? stated : "1.4";
        hasEnd = Last("%%EOF") is not null;
        long? newestAt = Last("startxref") is { } at ? new PdfLexer(bytes, at + "startxref".Length).NextInteger() : null;
        CrossReferences? own = newestAt is null ? null : ReadTables(headerAt, newestAt.Value);
        table = own?.Trailer is null ? Search(cancellation) : own;
        Trailer = new PdfValue(table.Trailer ?? throw Missing("the table of its objects"), this);
        if (Trailer["Encrypt"] is { Dictionary: not null } encryption)
        {
            Security = new PdfSecurity(encryption, Trailer["ID"][0]);
            parsed.Clear();
        }

        if (table != searched && Trailer["Root"]["Pages"].Dictionary is null)
        {
            table = Search(cancellation);
            parsed.Clear();
        }

        ListMembers();
        Catalog = Trailer["Root"] is { Dictionary: not null } root ? root : throw Missing("its catalog");
    }

    public long Length => bytes.Length;

    /// <summary>Such as "1.7".</summary>
    public string Version { get; }

    public PdfValue Trailer { get; }

    public PdfValue Catalog { get; }

    /// <summary>Null unless the file is encrypted. Objects are given decrypted.</summary>
    public PdfSecurity? Security { get; }

    /// <summary>The error for something that a page cannot do without.</summary>
    public Exception Missing(string what) =>
        hasEnd ? new InvalidDataException($"{what} is missing") : new EndOfStreamException($"{what} is missing");

    /// <summary>What a reference stands for. One that leads nowhere stands for null.</summary>
    public IToken Resolve(PdfReference reference)
    {
        lock (bytes)
        {
            // An object stream's length may lie in another object stream.
            int outer = depth;
            try
            {
                IToken token = reference;
                while (token is PdfReference next)
                {
                    token = ++depth > MostIndirections ? throw new InvalidDataException("its objects refer to each other in a cycle")
                        : parsed.GetValueOrDefault(next) ?? (parsed[next] = Parse(next));
                }

                return token;
            }
            finally
            {
                depth = outer;
            }
        }
    }

    public void CopyTo(Stream target, CancellationToken cancellation)
    {
        const int PieceBytes = 1 << 16;
        for (long at = 0; at < Length; at += PieceBytes)
        {
            cancellation.ThrowIfCancellationRequested();
            target.Write(Read(at, PieceBytes));
        }
    }

    /// <summary>The place of a word that closes the file. One that is followed by an object closes only an earlier revision.</summary>
    private long? Last(string word) =>
        bytes.Find(word, Length, Length - SearchedBytes) is { } at && bytes.Find(" obj", at, Length) is null ? at : null;

    private CrossReferences? ReadTables(long headerAt, long newestAt)
    {
        try
        {
            return CrossReferences.Read(bytes, headerAt, newestAt, found => Inflate(new PdfValue(AsStream(found, objects: null))));
        }
        catch (InvalidDataException)
        {
            // The objects may be whole though their table is not.
            return null;
        }
    }

    private CrossReferences Search(CancellationToken cancellation)
    {
        searched ??= CrossReferences.Search(bytes, cancellation);
        return searched.EndsInObjects && !hasEnd ? throw Missing("its end") : searched;
    }

    /// <summary>Only once the file can be decrypted can a search see into its object streams.</summary>
    private void ListMembers()
    {
        foreach (ObjectPlace container in table.Containers)
        {
            foreach (int number in Members(container.Container).Keys)
            {
                if (table.Places.GetValueOrDefault(number).At < container.At)
                {
                    table.Places[number] = container;
                }
            }

            parsed.Clear();
        }
    }

    private IToken Parse(PdfReference reference)
    {
        if (!table.Places.TryGetValue(reference.Number, out ObjectPlace place) || place == ObjectPlace.Free)
        {
            return NullToken.Instance;
        }

        if (place.Container > 0)
        {
            return (reference.Generation == 0 ? Members(place.Container).GetValueOrDefault(reference.Number) : null) ?? NullToken.Instance;
        }

        IndirectObject? found = IndirectObject.At(bytes, place.At);
        if (found?.Reference.Number != reference.Number)
        {
            bool isElsewhere = Search(CancellationToken.None).Places.TryGetValue(reference.Number, out place);
            found = isElsewhere ? IndirectObject.At(bytes, place.At) : null;
        }

        // Another generation is another object, which has taken the number of one that was deleted.
        if (found?.Reference != reference)
        {
            return NullToken.Instance;
        }

        IToken token = found.IsStream ? AsStream(found, this) : found.Token;
        return Security?.Decrypt(token, reference) ?? token;
    }

    private StreamToken AsStream(IndirectObject found, PdfObjects? objects)
    {
        int? length = null;
        return new StreamToken((DictionaryToken)found.Token, Measure, () => Read(found.End, Measure()));

        int Measure()
        {
            lock (bytes)
            {
                return length ??= found.Measure(bytes, new PdfValue(found.Token, objects)["Length"].Integer)
                    ?? throw Missing("the end of a stream");
            }
        }
    }

    private byte[] Read(long at, int count)
    {
        lock (bytes)
        {
            return bytes.Read(at, count);
        }
    }

    /// <summary>An object stream starts with the number and the place of each member.</summary>
    private Dictionary<int, IToken> Members(int container)
    {
        if (containers.TryGetValue(container, out Dictionary<int, IToken>? members))
        {
            return members;
        }

        var stream = new PdfValue(new PdfReference(container, 0), this);
        PdfBytes plain = PdfBytes.Of(stream.IsStream ? Inflate(stream) : throw Missing("a stream of its objects"));
        (PdfLexer list, long first, int count) = (new PdfLexer(plain), stream["First"].Integer ?? 0, stream["N"].Integer ?? 0);
        members = [];
        for (int index = 0; index < count && list.NextInteger() is { } number && list.NextInteger() is { } at; index++)
        {
            members[int.CreateSaturating(number)] = new PdfLexer(plain, first + at).NextObject() ?? NullToken.Instance;
        }

        return containers[container] = members;
    }

    private byte[] Inflate(PdfValue stream)
    {
        byte[] plain = stream.Decode("a table of its objects", inflationLeft);
        inflationLeft -= plain.Length;
        return plain;
    }
}
