using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;

namespace ImageFilters.Codecs;

/// <summary>
/// The standard encryption (ISO 32000-2, 7.6) of a PDF that opens without a password, and has one only to guard its permissions.
/// A result is encrypted with the same key, and so keeps that password and those permissions.
/// </summary>
[SuppressMessage("Security", "CA5351", Justification = "The file format prescribes MD5.")]
internal sealed class PdfSecurity
{
    private const int ModifyFlag = 8, ExtractFlag = 16, AesBlock = 16;

    /// <summary>What a password is filled up with, and so the empty one.</summary>
    private static readonly byte[] Padding = Convert.FromHexString("28BF4E5E4E758A4164004E56FFFA01082E2E00B6D0683E802F0CA9FE6453697A");

    private readonly byte[] key;
    private readonly string? streamMethod, stringMethod;
    private readonly bool encryptsMetadata;
    private readonly int permissions;

    public PdfSecurity(PdfValue settings, PdfValue identity)
    {
        int version = settings["V"].Integer ?? 0, revision = settings["R"].Integer ?? 0;
        (Settings, Identity) = (Direct(settings, levels: 4), identity.Token as StringToken ?? new StringToken(""));
        (streamMethod, stringMethod) = version < 4 ? ("V2", "V2") : (Method("StmF"), Method("StrF"));
        encryptsMetadata = version < 4 || settings["EncryptMetadata"].Token is not BooleanToken { Value: false };
        permissions = (int)long.CreateSaturating(settings["P"].Number ?? 0);
        int keyBytes = version switch { 2 or 3 => Math.Clamp((settings["Length"].Integer ?? 40) / 8, 5, 16), 4 => 16, _ => 5 };
        key = (settings["Filter"].Name, revision) switch
        {
            ("Standard", >= 2 and <= 4) => KeyByMd5(settings, revision, keyBytes),
            ("Standard", 5 or 6) => KeyBySha(settings, revision),
            _ => null,
        } ?? throw new ImageException(
            ImageFault.UnsupportedFeature,
            "The PDF is encrypted, and needs a password or a certificate to open. Save a copy without that first.");

        string? Method(string use) => settings["CF"][settings[use].Name ?? ""]["CFM"].Name;
    }

    /// <summary>The dictionary Encrypt, with no reference in it.</summary>
    public IToken Settings { get; }

    /// <summary>The document's first identifier, on which the key depends.</summary>
    public StringToken Identity { get; }

    public bool AllowsCopying => (permissions & ExtractFlag) != 0;

    public bool AllowsChanges => (permissions & ModifyFlag) != 0;

    public static ImageException Forbids(string what, string subject = "The PDF") => new(
        ImageFault.UnsupportedFeature,
        $"{subject} is encrypted, and its permissions do not allow {what}. Ask its owner for a copy without restrictions.");

    public IToken Decrypt(IToken token, PdfReference owner) => Convey(token, owner, encrypts: false);

    public IToken Encrypt(IToken token, PdfReference owner) => Convey(token, owner, encrypts: true);

    private static IToken Direct(PdfValue value, int levels) => value.Token switch
    {
        DictionaryToken entries when levels > 0 => entries.Select(entry => Direct(value.InSameFile(entry), levels - 1)),
        DictionaryToken or ArrayToken or StreamToken => NullToken.Instance,
        var plain => plain,
    };

    private static byte[] Rc4(byte[] key, byte[] data)
    {
        byte[] state = [.. Enumerable.Range(0, 256).Select(index => (byte)index)], result = new byte[data.Length];
        for (int i = 0, j = 0; i < state.Length; i++)
        {
            j = (j + state[i] + key[i % key.Length]) & 255;
            (state[i], state[j]) = (state[j], state[i]);
        }

        for (int at = 0, j = 0; at < data.Length; at++)
        {
            int i = (at + 1) & 255;
            j = (j + state[i]) & 255;
            (state[i], state[j]) = (state[j], state[i]);
            result[at] = (byte)(data[at] ^ state[(state[i] + state[j]) & 255]);
        }

        return result;
    }

    private static Aes AesWith(byte[] key)
    {
        var aes = Aes.Create();
        aes.Key = key;
        return aes;
    }

    /// <summary>Algorithm 2.A. Null if the empty password is wrong.</summary>
    private static byte[]? KeyBySha(PdfValue settings, int revision)
    {
        (byte[] user, byte[] wrapped) = (settings["U"].Data, settings["UE"].Data);
        if (user.Length < 48 || wrapped.Length < 32 || !Hash(user[32..40], revision).SequenceEqual(user.AsSpan(..32)))
        {
            return null;
        }

        using Aes aes = AesWith(Hash(user[40..48], revision));
        return aes.DecryptCbc(wrapped[..32], new byte[AesBlock], PaddingMode.None);
    }

    /// <summary>Algorithm 2.B, of the empty password.</summary>
    private static byte[] Hash(byte[] salt, int revision)
    {
        byte[] hash = SHA256.HashData(salt), mixed = [0];
        for (int round = 0; revision == 6 && (round < 64 || mixed[^1] > round - 32); round++)
        {
            using Aes aes = AesWith(hash[..16]);
            mixed = aes.EncryptCbc(Enumerable.Repeat(hash, 64).SelectMany(copy => copy).ToArray(), hash[16..32], PaddingMode.None);
            hash = (mixed[..16].Sum(value => value) % 3) switch
            {
                0 => SHA256.HashData(mixed),
                1 => SHA384.HashData(mixed),
                _ => SHA512.HashData(mixed),
            };
        }

        return hash[..32];
    }

    /// <summary>Algorithms 2, 4 and 5. Null if the empty password is wrong.</summary>
    private byte[]? KeyByMd5(PdfValue settings, int revision, int keyBytes)
    {
        byte[] identity = Encoding.Latin1.GetBytes(Identity.Value), flags = new byte[4];
        WriteInt32LittleEndian(flags, permissions);
        byte[] plainMetadata = encryptsMetadata ? [] : [255, 255, 255, 255];
        byte[] found = MD5.HashData([.. Padding, .. settings["O"].Data.Take(32), .. flags, .. identity, .. plainMetadata])[..keyBytes];
        for (int round = 0; revision > 2 && round < 50; round++)
        {
            found = MD5.HashData(found)[..keyBytes];
        }

        byte[] check = revision == 2 ? Padding : MD5.HashData([.. Padding, .. identity]);
        for (int round = 0; round < (revision == 2 ? 1 : 20); round++)
        {
            check = Rc4(Array.ConvertAll(found, value => (byte)(value ^ round)), check);
        }

        return settings["U"].Data.AsSpan().StartsWith(check) ? found : null;
    }

    private IToken Convey(IToken token, PdfReference owner, bool encrypts)
    {
        return token switch
        {
            StringToken text => new StringToken(Encoding.Latin1.GetString(Cipher(Encoding.Latin1.GetBytes(text.Value), stringMethod))),
            ArrayToken array => Tokens.Array(array.Items.Select(Inner)),
            DictionaryToken entries => entries.Select(Inner),
            StreamToken stream => stream with
            {
                Dictionary = stream.Dictionary.Select(Inner),
                Read = IsPlain(new PdfValue(stream)) ? stream.Read : () => Cipher(stream.Read(), streamMethod),
            },
            _ => token,
        };

        IToken Inner(IToken inner) => Convey(inner, owner, encrypts);

        byte[] Cipher(byte[] data, string? method) => method switch
        {
            "V2" => Rc4(KeyOf(owner, []), data),
            "AESV2" => WithAes(KeyOf(owner, "sAlT"u8), data, encrypts),
            "AESV3" => WithAes(key, data, encrypts),
            _ => data,
        };
    }

    private bool IsPlain(PdfValue stream) => (stream["Type"].Name == "Metadata" && !encryptsMetadata)
        || (stream["Filter"].OneOrMore.FirstOrDefault()?.Name == PdfFilter.Crypt
            && stream["DecodeParms"].OneOrMore.FirstOrDefault()?["Name"].Name is null or "Identity");

    /// <summary>Algorithm 1.</summary>
    private byte[] KeyOf(PdfReference owner, ReadOnlySpan<byte> salt)
    {
        (int number, int generation) = owner;
        byte[] place = [(byte)number, (byte)(number >> 8), (byte)(number >> 16), (byte)generation, (byte)(generation >> 8)];
        return MD5.HashData([.. key, .. place, .. salt])[..Math.Min(16, key.Length + 5)];
    }

    /// <summary>The data starts with its initial vector, which is made from the data so that the same pages give the same file.</summary>
    private static byte[] WithAes(byte[] key, byte[] data, bool encrypts)
    {
        using Aes aes = AesWith(key.Length is 16 or 32 ? key : throw new InvalidDataException("its key does not suit its encryption"));
        if (encrypts)
        {
            byte[] vector = HMACSHA256.HashData(key, data)[..AesBlock];
            return [.. vector, .. aes.EncryptCbc(data, vector)];
        }

        if (data.Length < 2 * AesBlock)
        {
            return [];
        }

        byte[] plain = aes.DecryptCbc(data.AsSpan(AesBlock..^(data.Length % AesBlock)), data.AsSpan(..AesBlock), PaddingMode.None);
        return plain[^1] <= AesBlock ? plain[..^plain[^1]] : plain;
    }
}
