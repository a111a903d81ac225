using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>
/// Copies objects from a source to the output, with all that they refer to, each once and under a new number. No stream is decompressed.
/// What nothing refers to any longer, such as an earlier revision, stays behind.
/// </summary>
internal sealed class PdfCopier(PdfObjects source, PdfOutput output, WriteRequest request)
{
    private readonly Dictionary<IndirectReference, IToken> targets = [];
    private readonly Dictionary<IndirectReference, IToken> substitutes = [];
    private readonly Queue<(IndirectReference From, OutputReference To)> waiting = [];

    /// <summary>Gives what is to be copied in place of an array, which may be a place on a page.</summary>
    public Func<ArrayToken, ArrayToken> Revise { get; init; } = array => array;

    /// <summary>References to the object lead to something else, or to null, and it is not copied.</summary>
    public void Redirect(IndirectReference? from, IToken to)
    {
        if (from is { } reference)
        {
            targets.TryAdd(reference, to);
        }
    }

    /// <summary>The object gets other content, and keeps all references to it.</summary>
    public void Substitute(IndirectReference reference, IToken content) => substitutes[reference] = content;

    /// <summary>The object as the output must have it. A stream within it becomes an object of its own.</summary>
    public IToken Translate(IToken token) => token switch
    {
        IndirectReferenceToken reference => TargetOf(reference.Data),
        ArrayToken array => Tokens.Array(Revise(array).Data.Select(Translate)),
        DictionaryToken dictionary => Translate(dictionary),
        StreamToken stream => Put(output.Reserve(), stream),
        _ => token,
    };

    public DictionaryToken Translate(DictionaryToken dictionary) => Tokens.Changed(
        null,
        dictionary.Data.Where(entry => !request.StripMetadata || entry.Key is not ("Metadata" or "PieceInfo"))
            .Select(entry => (entry.Key, (IToken?)Translate(entry.Value))));

    /// <summary>Writes every object that has been referred to.</summary>
    public void Finish()
    {
        while (waiting.TryDequeue(out (IndirectReference From, OutputReference To) next))
        {
            request.Cancellation.ThrowIfCancellationRequested();
            Put(next.To, substitutes.GetValueOrDefault(next.From) ?? source.Resolve(next.From));
        }
    }

    private OutputReference Put(OutputReference target, IToken content) => content is StreamToken stream
        ? output.Put(target, Translate(stream.StreamDictionary.Without("Length")), stream.Data.Span)
        : output.Put(target, Translate(content));

    private IToken TargetOf(IndirectReference reference)
    {
        if (!targets.TryGetValue(reference, out IToken? target))
        {
            OutputReference reserved = output.Reserve();
            waiting.Enqueue((reference, reserved));
            targets[reference] = target = reserved;
        }

        return target;
    }
}
