using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Monitor;
using NanoMote.Planning;

namespace NanoMote.Cli;

/// <summary>The options of the commands that can publish to a broker.</summary>
internal sealed class MqttOptions
{
    private const int MaxNameChars = 200;

    private readonly Option<string?> _broker =
        Flags.Text("--mqtt", "URL", "Publish to mqtt://HOST[:PORT], or with TLS to mqtts://.");
    private readonly Option<string?> _name =
        Flags.Text("--mqtt-name", "NAME", "The topics' second level. Default: the field's name.");
    private readonly Option<string?> _secrets = Flags.Text(
        "--mqtt-secrets", "FILE",
        $"User and password, a line each. Default: {MqttBroker.UserVariable}, {MqttBroker.PasswordVariable}.");

    private readonly Option<string?> _ca = Flags.Text("--mqtt-ca", "PEM", "The authority to trust, in place of the system's.");
    private readonly Option<bool> _announce = new("--home-assistant") { Description = "Announce the topics to Home Assistant." };

    public MqttOptions(Command command) => command.AddAll(_broker, _name, _secrets, _ca, _announce);

    public bool IsAsked(ParseResult parsed) => parsed.GetValue(_broker) is not null
        || (new[] { _name, _secrets, _ca }.Any(option => parsed.GetValue(option) is not null) || parsed.GetValue(_announce)
            ? throw new InputException("--home-assistant and the --mqtt- options need a broker. Add --mqtt mqtt://HOST.")
            : false);

    /// <summary>Null without a broker. The suffix keeps a replay or a simulation off the topics of the real field.</summary>
    public MqttOutlet? Publish(ParseResult parsed, Terminal terminal, Field field, Func<Snapshot> snapshot, string suffix)
    {
        if (!IsAsked(parsed))
        {
            return null;
        }

        MqttBroker broker = new(parsed.GetValue(_broker)!, parsed.GetValue(_secrets), parsed.GetValue(_ca));
        string name = parsed.GetValue(_name) ?? field.Deployment.Name + suffix;
        if (name.Length is 0 or > MaxNameChars)
        {
            throw new InputException($"a name in a topic has 1 to {MaxNameChars} characters. Give --mqtt-name one.");
        }

        if (broker.ExposesPassword)
        {
            terminal.Warn("without TLS, the broker's password crosses the network in the clear. Use mqtts://.");
        }

        MqttTopics topics = new(name, field.Gateway.Id, parsed.GetValue(_announce));
        return new(broker, topics, snapshot, problem =>
        {
            if (problem is null)
            {
                terminal.Say($"Publishing {topics.Root}/# to {broker.Name}.");
            }
            else
            {
                terminal.Warn(problem);
            }
        });
    }
}
