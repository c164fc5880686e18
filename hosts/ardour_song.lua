-- Makes and saves a song of one track with one plugin on it.
-- Arguments: folder, plugin, "audio" or "midi", inputs, outputs, "True" for a second track that feeds
-- the sidechain, then pairs of seconds and azimuth.
local folder, name, kind = arg[1], arg[2], arg[3]
local inputs, outputs, keyed = tonumber(arg[4]), tonumber(arg[5]), arg[6] == "True"

AudioEngine:set_backend("None (Dummy)", "", "")
local song = create_session(folder, "song", 48000)
local last, normal = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
local track
if kind == "midi" then
  local notes = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1)
  local sound = ARDOUR.ChanCount(ARDOUR.DataType("audio"), outputs)
  track = song:new_midi_track(notes, sound, false, ARDOUR.PluginInfo(), nil, nil, 1, "track", last, normal, false):front()
else
  track = song:new_audio_track(inputs, outputs, nil, 1, "track", last, normal, false):front()
end
-- A new mono track has Strict I/O, and so keeps only the plugin's first output.
track:set_strict_io(outputs == 1)

local plugin = ARDOUR.LuaAPI.new_plugin(song, name, ARDOUR.PluginType.VST3, "")
assert(not plugin:isnil(), "Ardour does not list " .. name)
assert(track:add_processor_by_index(plugin, 0, nil, true) == 0, "Ardour refused " .. name)

-- The export takes the master's outputs, so every channel must reach them unpanned.
local master = song:master_out()
for _, ports in ipairs({ master:input(), master:output() }) do
  while ports:n_ports():n_audio() < outputs do ports:add_port("", nil, ARDOUR.DataType("audio")) end
end
sleep(0.5) -- Ardour makes its own connections on another thread.
track:output():disconnect_all(nil)
for channel = 0, outputs - 1 do
  track:output():audio(channel):connect(master:input():audio(channel):name())
end
track:panner_shell():set_bypassed(true)
master:panner_shell():set_bypassed(true)

if keyed then
  local key = song:new_audio_track(1, 1, nil, 1, "key", last, normal, false):front()
  sleep(0.5)
  key:output():disconnect_all(nil)
  local insert = plugin:to_insert()
  assert(insert:has_sidechain() or track:add_sidechain(plugin), "Ardour sees no sidechain")
  key:output():audio(0):connect(insert:sidechain_input():audio(0):name())
end

local function index_of(label)
  local index = 0
  while plugin:to_insert():plugin(0):parameter_label(index) ~= label do index = index + 1 end
  return index
end

if arg[7] then
  local _, points = ARDOUR.LuaAPI.plugin_automation(plugin, index_of("Azimuth"))
  for at = 7, #arg, 2 do
    points:add(Temporal.timepos_t(math.floor(arg[at] * 48000)), tonumber(arg[at + 1]), false, false)
  end
  local id = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index_of("Azimuth"))
  plugin:to_automatable():automation_control(id, false):set_automation_state(ARDOUR.AutoState.Play)
end
sleep(0.5) -- A value reaches the plugin's state with its next block.
song:save_state("", false, false, false, false, false)
close_session()
